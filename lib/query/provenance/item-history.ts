import { and, isNotNull, or } from 'drizzle-orm';
import { groupBy, isPresent, maxOf, minOf, unique, uniqueBy } from '../../base/core/collections';
import { signedKeys, type ItemKeys } from '../../store/history/item-identities';
import type { View } from '../../store/tower/view';
import { isRead, isWrite, loadIoOfKeys, mayMatch, type Io, type Target } from './load-io';
import { Timeline } from './timeline';

/** What is stored under one id or one path. */
interface KeyHistory {
  all: Io[];
  /** Those that give no other key beside this one. */
  alone: Io[];
  /** The signed keys that a pointer or an index entry gives together with this one. */
  paired: number[];
  /** Where the limit cut the history; -Infinity if it is whole. */
  readsFrom: number;
  writesFrom: number;
}

const NOTHING: KeyHistory = { all: [], alone: [], paired: [], readsFrom: -Infinity, writesFrom: -Infinity };

/**
 * The reads and writes of items, loaded many at a time. An id and a path that a pointer gives together are one item, but
 * two ids stay apart even if they share a file, as in a bus's list of items.
 */
export class ItemHistory {
  private readonly byKey = new Map<number, KeyHistory>();
  private readonly timelines = new Map<string, Timeline>();

  constructor(
    private readonly view: View,
    private readonly limit: number,
  ) {}

  /** The other methods know only the items that were loaded. */
  async load(items: readonly ItemKeys[]): Promise<void> {
    const keys = unique(items.flatMap(signedKeys));
    await this.fetch(keys);
    await this.fetch(keys.flatMap((key) => this.of(key).paired));
  }

  /** By the id if it has been written, and else by the path. */
  timelineOf(target: Target): Timeline {
    const [key, pathKey] = signedKeys(target) as [number, number?];
    const timeline = this.timelineAt(key, target);
    return timeline.writes.length > 0 || pathKey === undefined ? timeline : this.timelineAt(pathKey, target);
  }

  /** The signed keys under which the item's readers may have named it. */
  keysOf(item: ItemKeys): number[] {
    const own = signedKeys(item);
    const paired = own.flatMap((key) => (own.length === 2 && key < 0 ? [] : this.of(key).paired));
    return unique([...own, ...paired]);
  }

  readsAt(key: number): Io[] {
    return this.of(key).all.filter(isRead);
  }

  /** Whether the reads that were loaded reach back to this time. */
  hasReadsFrom(key: number, time: number): boolean {
    return this.of(key).readsFrom <= time;
  }

  /** Whether the limit left out none of the item's reads and writes. */
  isWhole(item: ItemKeys): boolean {
    return this.keysOf(item).every(
      (key) => Math.max(this.of(key).readsFrom, this.of(key).writesFrom) === -Infinity,
    );
  }

  /** The item's own path, or else those that go with its id. */
  pathsOf({ item, path }: ItemKeys): number[] {
    return path === null ? this.of(item ?? 0).paired.map((key) => -key) : [path];
  }

  /** The same for all the pointers that a list shows as one entry. */
  identityOf(target: Target): string {
    const paths = this.pathsOf(target);
    return paths.length === 1 ? `${paths[0]} ${target.rootlessIn}` : `${target.item}`;
  }

  private of(key: number): KeyHistory {
    return this.byKey.get(key) ?? NOTHING;
  }

  private timelineAt(key: number, target: Target): Timeline {
    const id = `${key} ${target.rootlessIn}`;
    let timeline = this.timelines.get(id);
    if (!timeline) {
      const own = this.of(key);
      const others = own.paired.map((other) => this.of(other));
      const all = [...own.all, ...others.flatMap(({ alone }) => alone)].filter((io) => mayMatch(io, target));
      const parts = [own, ...others.filter(({ alone }) => alone.some(isWrite))];
      timeline = new Timeline(all, maxOf(parts.map(({ writesFrom }) => writesFrom)) ?? -Infinity);
      this.timelines.set(id, timeline);
    }
    return timeline;
  }

  private async fetch(wanted: number[]): Promise<void> {
    const keys = unique(wanted).filter((key) => !this.byKey.has(key));
    if (keys.length === 0) return;
    const { view, limit } = this;
    const ids = keys.filter((key) => key > 0);
    const paths = keys.filter((key) => key < 0).map((key) => -key);
    // One more than the limit shows whether any is left out.
    const byId = groupBy(await loadIoOfKeys(view, 'item', ids, limit + 1), ({ item }) => item);
    const byPath = groupBy(await loadIoOfKeys(view, 'path', paths, limit + 1), ({ path }) => path);
    const entries = await this.indexEntries(ids, paths);
    const [entriesById, entriesByPath] = [
      groupBy(entries, ({ item }) => item),
      groupBy(entries, ({ path }) => path),
    ];
    const cutAt = (list: Io[]): number =>
      list.length > limit ? (minOf(list.map(({ ts }) => ts)) ?? 0) : -Infinity;

    for (const key of keys) {
      const all = uniqueBy((key > 0 ? byId.get(key) : byPath.get(-key)) ?? [], ({ id }) => id);
      const listed = (key > 0 ? entriesById.get(key) : entriesByPath.get(-key)) ?? [];
      const otherKey = ({ item, path }: ItemKeys): number | null => (key > 0 ? path && -path : item);
      this.byKey.set(key, {
        all,
        alone: all.filter((io) => otherKey(io) === null),
        paired: unique([...all, ...listed].map(otherKey).filter(isPresent)),
        readsFrom: cutAt(all.filter(isRead)),
        writesFrom: cutAt(all.filter(isWrite)),
      });
    }
  }

  private indexEntries(ids: number[], paths: number[]): Promise<ItemKeys[]> {
    const { db, t, among } = this.view.q;
    const { item, path } = t.entries;
    return db
      .select({ item, path })
      .from(t.entries)
      .where(and(or(among(item, ids), among(path, paths)), isNotNull(item), isNotNull(path)));
  }
}
