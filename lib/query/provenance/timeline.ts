import { compareText, partitionPoint } from '../../base/core/collections';
import type { Direction } from '../../model/graph/digraph';
import type { Io } from './load-io';

/** Oldest first, in an order that does not depend on when the records arrived. */
export function compareWrites(a: Io, b: Io): number {
  return a.ts - b.ts || a.began - b.began || compareText(a.uid, b.uid);
}

/** The reads and the versions of one item. */
export class Timeline {
  /** Also those that are no version. */
  readonly writes: Io[];
  /** The sound writes, oldest first. Without any, the writes of the other runs that were not skipped. */
  readonly versions: Io[];
  /** The writes that are no version, though their runs may have got as far as changing the item. Oldest first. */
  private readonly doubtful: Io[];
  private readonly versionIds: Set<string>;
  private readers: Set<number> | undefined;
  /** The versions that are no update in place. */
  private replacements: Io[] | undefined;
  private readonly writers: Set<number>;

  /** `knownFrom` is the time before which writes may be missing. `reads` needs `ItemHistory.loadReads`. */
  constructor(
    writes: readonly Io[],
    private readonly knownFrom: number,
    readonly reads: () => Io[],
  ) {
    this.writes = writes.toSorted(compareWrites);
    const sound = this.writes.filter(({ isSound }) => isSound);
    this.versions = sound.length > 0 ? sound : this.writes.filter(({ status }) => status !== 'skipped');
    this.versionIds = new Set(this.versions.map(({ id }) => id));
    this.doubtful = this.writes.filter((write) => this.isDoubtful(write));
    this.writers = new Set(this.writes.map(({ run }) => run));
  }

  isVersion(write: Io): boolean {
    return this.versionIds.has(write.id);
  }

  /** For one of the item's writes. */
  isDoubtful(write: Io): boolean {
    return !this.isVersion(write) && write.status !== 'skipped';
  }

  /** Whether a doubtful write had begun before the read, and no version had replaced it. */
  mayHaveSeen(read: Io, write: Io): boolean {
    if (write.run === read.run || write.began > read.began) return false;
    const version = this.lastBefore(read);
    return version === undefined || compareWrites(version, write) < 0;
  }

  /** The last doubtful write that the reader may have seen in place of a version. */
  doubtAbout(read: Io): Io | undefined {
    return this.doubtful.findLast((write) => this.mayHaveSeen(read, write));
  }

  /** The last doubtful write between a version and the next. */
  doubtAfter(version: Io): Io | undefined {
    const next = this.versions.find((other) => compareWrites(other, version) > 0);
    return this.doubtful.findLast(
      (write) => compareWrites(write, version) > 0 && (!next || compareWrites(write, next) < 0),
    );
  }

  isWrittenBy(run: number): boolean {
    return this.writers.has(run);
  }

  /** Whether the writes that were loaded reach back to this time. */
  reaches(time: number): boolean {
    // If none of them is sound, the versions may all lie further back.
    return this.knownFrom === -Infinity || (time >= this.knownFrom && this.versions[0]?.isSound === true);
  }

  /** Whether they reach back to the version that this read saw. */
  covers(read: Io): boolean {
    return this.reaches(this.lastBefore(read)?.ts ?? -Infinity);
  }

  /**
   * The last version that was written before the reader began, or else the first from a run that overlapped the reader.
   * One version is several writes if its run gave one id several files, or one file several ids.
   */
  readBy(read: Io): Io[] {
    if (!this.covers(read)) return [];
    const overlaps = ({ run, began }: Io): boolean =>
      run !== read.run && (began < read.ended || began <= read.began);
    const version = this.lastBefore(read) ?? this.versions.find(overlaps);
    if (!version) return [];
    const writes = this.versionOf(version);
    const named = writes.filter(({ path }) => path === read.path);
    return named.length > 0 ? named : writes;
  }

  /** No read that began before this time saw the version. An early version may have been seen by any run that overlapped it. */
  firstReadableAt(version: Io): number {
    if (!this.isVersion(version)) return version.began;
    return this.versions.slice(0, 2).some(({ began }) => began >= version.began) ? -Infinity : version.ts;
  }

  /** All the writes of the version that this write belongs to. */
  versionOf(write: Io): Io[] {
    return this.versions.slice(
      partitionPoint(this.versions, (other) => compareWrites(other, write) < 0),
      partitionPoint(this.versions, (other) => compareWrites(other, write) <= 0),
    );
  }

  /** The runs of up to `most` updates in place that come just before a version, the version included, or just after it. */
  updatesFrom(version: Io, direction: Direction, most: number): number[] {
    const at = partitionPoint(this.versions, (other) => compareWrites(other, version) <= 0);
    const near =
      direction === 'upstream'
        ? this.versions.slice(Math.max(0, at - most), at).reverse()
        : this.versions.slice(at, at + most);
    const end = near.findIndex(({ run }) => !this.isReadBy(run));
    return near.slice(0, end < 0 ? undefined : end).map(({ run }) => run);
  }

  /** Null stands for what was there before any recorded write. */
  isSuperseded(version: Io | null): boolean {
    const latest = this.versions.at(-1);
    return latest !== undefined && (version === null || compareWrites(latest, version) > 0);
  }

  /**
   * The newest version that came after the one that the reader used, of those that `counts` accepts. For a run that
   * updates the item in place, its own write and the later updates do not count, or no such run could ever be up to date.
   */
  newerFor(read: Io, used: Io | null, counts?: (version: Io) => boolean): Io | undefined {
    const isUpdate = this.isWrittenBy(read.run);
    const isNewer = (version: Io): boolean => used === null || compareWrites(version, used) > 0;
    const versions = isUpdate
      ? (this.replacements ??= this.versions.filter(({ run }) => !this.isReadBy(run)))
      : this.versions;
    const found = versions.findLast(
      (version) =>
        !isNewer(version) || (!(isUpdate && version.job === read.job) && (counts?.(version) ?? true)),
    );
    return found && isNewer(found) ? found : undefined;
  }

  private isReadBy(run: number): boolean {
    return (this.readers ??= new Set(this.reads().map((read) => read.run))).has(run);
  }

  private lastBefore(read: Io): Io | undefined {
    let at = partitionPoint(this.versions, ({ ts }) => ts <= read.ts) - 1;
    while (this.versions[at]?.run === read.run) at--;
    return this.versions[at];
  }
}
