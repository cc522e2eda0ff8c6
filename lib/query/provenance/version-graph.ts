import { append, unique, uniqueBy } from '../../base/core/collections';
import type { Direction } from '../../model/graph/digraph';
import type { ItemKeys } from '../../store/history/item-identities';
import type { View } from '../../store/tower/view';
import { Folders } from './folders';
import { ItemHistory } from './item-history';
import type { Limits } from './limits';
import { mayMatch, type Io, type Target } from './load-io';
import { loadDataRuns, type DataRun } from './load-runs';
import type { Timeline } from './timeline';

/** A read, and one version that it saw. A read of a folder has a link for each file in it. */
export interface Link {
  read: Io;
  /** Null if no run had written the item. */
  version: Io | null;
  timeline: Timeline;
}

const READ_AHEAD = 100;

/** The reads of each version, by `Io.id`. */
type Readers = Map<string, Io[]>;

/** Links versions to the runs that read them. It loads only what is asked for, a level of a walk at a time. */
export class VersionGraph {
  readonly history: ItemHistory;
  readonly runs = new Map<number, DataRun>();
  /** The links of each run whose inputs were followed. */
  readonly inputs = new Map<number, Link[]>();
  private readonly folders: Folders;
  private readonly readers = new Map<string, Readers>();
  private readonly readEarly = new Set<string>();
  private isCut = false;

  constructor(
    readonly view: View,
    readonly limits: Limits,
  ) {
    this.history = new ItemHistory(view, limits.history);
    this.folders = new Folders(view, limits.files);
  }

  get isComplete(): boolean {
    return !this.isCut && !this.folders.isCut;
  }

  markIncomplete(): void {
    this.isCut = true;
  }

  async loadRuns(ids: readonly number[]): Promise<DataRun[]> {
    const missing = unique(ids).filter((id) => !this.runs.has(id));
    for (const run of await loadDataRuns(this.view, missing)) this.runs.set(run.row.id, run);
    return ids.flatMap((id) => this.runs.get(id) ?? []);
  }

  /** The versions that these runs read, in up to `most` new links. */
  async inputsOf(ids: readonly number[], most: number): Promise<Link[]> {
    const runs = await this.loadRuns(ids.filter((id) => !this.inputs.has(id)));
    const links = await this.resolve(
      runs.flatMap(({ reads }) => reads),
      most,
    );
    for (const { row } of runs) this.inputs.set(row.id, []);
    for (const link of links) append(this.inputs, link.read.run, link);
    return ids.flatMap((id) => this.inputs.get(id) ?? []);
  }

  /** The versions that these reads saw, in up to `most` links. Their runs are loaded. */
  async resolve(reads: readonly Io[], most: number): Promise<Link[]> {
    await this.loadWritesAround(reads);
    const found: Link[][] = [];
    const writers = new Set<number>();
    let count = 0;
    for (const read of reads) {
      if (count >= most || writers.size >= this.limits.runs) {
        this.markIncomplete();
        break;
      }
      const links = this.linksOf(read);
      for (const { version } of links) if (version && !this.runs.has(version.run)) writers.add(version.run);
      found.push(links);
      count += links.length;
    }
    await this.loadRuns([...writers]);
    const links = found.flatMap((ofRead) => this.withoutBookkeeping(ofRead));
    const updates = links.filter(({ read, timeline }) => timeline.isWrittenBy(read.run));
    await this.history.load(links.flatMap(({ version }) => version ?? []));
    // Whether a later version is an update too depends on whether its run read the item.
    await this.history.loadReads(updates.flatMap(({ read, version }) => (version ? [read, version] : read)));
    for (const { read, version } of updates)
      if (
        this.history
          .keysOf(version ?? read)
          .some((key) => !this.history.hasReadsFrom(key, version?.began ?? -Infinity))
      )
        this.markIncomplete();
    return links;
  }

  /** The versions that these runs made, and their doubtful writes. */
  async outputsOf(ids: readonly number[]): Promise<Io[]> {
    const writes = (await this.loadRuns(ids)).flatMap((run) => [...run.writes.values()]);
    await this.history.load(writes);
    if (writes.some((write) => !this.history.timelineOf(write).reaches(write.ts))) this.markIncomplete();
    return writes.filter(({ status, isSound }) => isSound || status !== 'skipped');
  }

  /** The reads that saw these versions, or may have seen these doubtful writes, in up to about `most` links. */
  async readersOf(versions: readonly Io[], most: number): Promise<Link[]> {
    const { history } = this;
    await this.loadReadsAround(versions);
    const keys = unique(versions.flatMap((version) => history.keysOf(version)));
    await history.load(
      keys.filter((key) => !this.readers.has(`${key}`)).flatMap((key) => history.readsAt(key)),
    );

    const links: Link[] = [];
    for (const version of versions) {
      if (links.length >= most) {
        this.markIncomplete();
        break;
      }
      const timeline = history.timelineOf(version);
      for (const read of this.readsOf(version)) links.push({ read, version, timeline });
    }
    return links;
  }

  /**
   * Loads the runs that a walk is about to reach along updates in place. Each of those is a level of its own, and a
   * table may have thousands.
   */
  async readAhead(links: readonly Link[], direction: Direction): Promise<void> {
    const ids: number[] = [];
    for (const { read, version, timeline } of links) {
      const next = direction === 'upstream' ? version?.run : read.run;
      if (!version || !timeline.isWrittenBy(read.run) || this.readEarly.has(`${direction} ${next}`)) continue;
      for (const run of timeline.updatesFrom(version, direction, READ_AHEAD)) {
        this.readEarly.add(`${direction} ${run}`);
        ids.push(run);
      }
      if (ids.length >= this.limits.runs) break;
    }
    const runs = await this.loadRuns(ids);
    if (direction === 'downstream')
      await this.loadReadsAround(runs.flatMap(({ writes }) => [...writes.values()]));
    else await this.loadWritesAround(runs.flatMap(({ reads }) => reads));
  }

  /** Whatever they saw, the reads of the folders that hold an item and of the files inside it. */
  async readsAround(target: Target): Promise<Io[]> {
    await this.loadReadsAround([target]);
    const keys = this.history.pathsOf(target).flatMap((path) => this.relatedKeys(path));
    if (keys.some((key) => !this.history.hasReadsFrom(key, -Infinity))) this.markIncomplete();
    return keys.flatMap((key) => this.history.readsAt(key)).filter((read) => mayMatch(read, target));
  }

  private async loadWritesAround(reads: readonly Io[]): Promise<void> {
    await this.history.load([...reads, ...(await this.pathsAround(reads.flatMap(({ path }) => path ?? [])))]);
  }

  private async loadReadsAround(items: readonly Target[]): Promise<void> {
    const { history } = this;
    await history.load(items);
    await history.loadReads([
      ...items,
      ...(await this.pathsAround(items.flatMap((item) => history.pathsOf(item)))),
    ]);
  }

  /** These paths, and those that hold them or lie inside them. */
  private async pathsAround(paths: number[]): Promise<ItemKeys[]> {
    await this.folders.load(paths);
    const related = unique(paths).flatMap((path) => [path, ...this.folders.relatedTo(path)]);
    return unique(related).map((path) => ({ item: null, path }));
  }

  private relatedKeys(path: number): number[] {
    return this.folders.relatedTo(path).map((other) => -other);
  }

  private linksOf(read: Io): Link[] {
    const related = read.path === null ? [] : this.folders.relatedTo(read.path);
    const timelines = [read, ...related.map((path) => pathAsSeenBy(read, path))].map((target) =>
      this.history.timelineOf(target),
    );
    if (timelines.some((timeline) => !timeline.covers(read))) this.markIncomplete();
    return timelines.flatMap((timeline, at): Link[] => {
      const versions = timeline.readBy(read);
      if (at === 0 && versions.length === 0 && timeline.covers(read))
        return [{ read, version: null, timeline }];
      return versions.map((version) => ({ read, version, timeline }));
    });
  }

  /** Of one read's links. A folder that no run wrote is not listed if a run wrote files in it. */
  private withoutBookkeeping(links: Link[]): Link[] {
    const data = links.filter(
      ({ version }) => version === null || this.runs.get(version.run)?.writes.has(version.id),
    );
    return data.filter(
      ({ version, timeline }) => version !== null || data.length === 1 || timeline.versions.length > 0,
    );
  }

  private readsOf(version: Io): Io[] {
    const { history } = this;
    const groups = [
      ...history
        .keysOf(version)
        .map((key) => ({ id: `${key}`, keys: [key], targetOf: (read: Io): Target => read })),
      ...history.pathsOf(version).map((path) => ({
        id: `in ${path}`,
        keys: this.relatedKeys(path),
        targetOf: (read: Io) => pathAsSeenBy(read, path),
      })),
    ];
    const timeline = history.timelineOf(version);
    const from = timeline.firstReadableAt(version);
    if (!timeline.reaches(from)) this.markIncomplete();
    if (groups.some(({ keys }) => keys.some((key) => !history.hasReadsFrom(key, from))))
      this.markIncomplete();
    const reads = groups.flatMap(({ id, keys, targetOf }) =>
      timeline.isDoubtful(version)
        ? keys
            .flatMap((key) => history.readsAt(key))
            .filter(
              (read) =>
                timeline.mayHaveSeen(read, version) &&
                history.timelineOf(targetOf(read)).isWrittenBy(version.run),
            )
        : (this.groupReads(id, keys, targetOf).get(version.id) ?? []),
    );
    return uniqueBy(reads, ({ id }) => id);
  }

  /** Resolves the reads under some keys once, however many versions of the item a walk passes through. */
  private groupReads(id: string, keys: number[], targetOf: (read: Io) => Target): Readers {
    let readers = this.readers.get(id);
    if (readers) return readers;
    this.readers.set(id, (readers = new Map<string, Io[]>()));
    for (const read of keys.flatMap((key) => this.history.readsAt(key)))
      for (const version of this.history.timelineOf(targetOf(read)).readBy(read))
        append(readers, version.id, read);
    return readers;
  }
}

function pathAsSeenBy({ rootlessIn }: Io, path: number): Target {
  return { item: null, path, rootlessIn };
}
