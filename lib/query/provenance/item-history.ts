import { groupBy, maxOf, minOf, unique, uniqueBy } from '../../base/core/collections';
import { signedKeys, type ItemKeys } from '../../store/history/item-identities';
import type { View } from '../../store/tower/view';
import { loadIoOfKeys, loadPairs, mayMatch, type Io, type Target } from './load-io';
import { Timeline } from './timeline';

/** The reads, or the writes, that are stored under one id or one path. */
interface Stored {
  all: Io[];
  /** Those that give no other key beside this one. */
  alone: Io[];
  /** Where the limit cut them; -Infinity if they are all there. */
  from: number;
}

type Kind = 'reads' | 'writes';

const NOTHING: Stored = { all: [], alone: [], from: -Infinity };

/**
 * The reads and writes of items, loaded many at a time and kept by signed key. An id and a path that a pointer gives
 * together are one item, but two ids stay apart even if they share a file, as in a bus's list of items.
 */
export class ItemHistory {
  private readonly stored: Record<Kind, Map<number, Stored>> = { reads: new Map(), writes: new Map() };
  private readonly pairs = new Map<number, number[]>();
  private readonly timelines = new Map<string, Timeline>();

  constructor(
    private readonly view: View,
    private readonly limit: number,
  ) {}

  /** Loads the writes. The other methods know only the items that were loaded. */
  async load(items: readonly ItemKeys[]): Promise<void> {
    await this.fetch('writes', await this.withPaired(items));
  }

  /** Loads the reads too. A walk upstream needs few of them, and a common input has thousands. */
  async loadReads(items: readonly ItemKeys[]): Promise<void> {
    const keys = await this.withPaired(items);
    await this.fetch('writes', keys);
    await this.fetch('reads', keys);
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
    return unique([...own, ...this.pairedWith(own[0] ?? 0)]);
  }

  readsAt(key: number): Io[] {
    return this.at('reads', key).all;
  }

  /** Whether the reads that were loaded reach back to this time. */
  hasReadsFrom(key: number, time: number): boolean {
    return this.at('reads', key).from <= time;
  }

  /** Whether the limit left out none of the item's reads and writes. */
  isWhole(item: ItemKeys): boolean {
    return this.keysOf(item).every(
      (key) => Math.max(this.at('reads', key).from, this.at('writes', key).from) === -Infinity,
    );
  }

  /** The item's own path, or else those that go with its id. */
  pathsOf({ item, path }: ItemKeys): number[] {
    return path === null ? this.pairedWith(item ?? 0).map((key) => -key) : [path];
  }

  /** The same for all the pointers that a list shows as one entry. */
  identityOf(target: Target): string {
    const paths = this.pathsOf(target);
    return paths.length === 1 ? `${paths[0]} ${target.rootlessIn}` : `${target.item}`;
  }

  private at(kind: Kind, key: number): Stored {
    return this.stored[kind].get(key) ?? NOTHING;
  }

  private pairedWith(key: number): number[] {
    return this.pairs.get(key) ?? [];
  }

  private timelineAt(key: number, target: Target): Timeline {
    const id = `${key} ${target.rootlessIn}`;
    let timeline = this.timelines.get(id);
    if (!timeline) {
      const paired = this.pairedWith(key);
      const list = (kind: Kind): Io[] =>
        this.at(kind, key)
          .all.concat(paired.flatMap((other) => this.at(kind, other).alone))
          .filter((io) => mayMatch(io, target));
      const parts = [key, ...paired.filter((other) => this.at('writes', other).alone.length > 0)];
      const knownFrom = maxOf(parts.map((part) => this.at('writes', part).from)) ?? -Infinity;
      this.timelines.set(id, (timeline = new Timeline(list('writes'), knownFrom, () => list('reads'))));
    }
    return timeline;
  }

  private async withPaired(items: readonly ItemKeys[]): Promise<number[]> {
    const keys = unique(items.flatMap(signedKeys));
    const missing = keys.filter((key) => !this.pairs.has(key));
    const found = await byKey(missing, (column, ids) => loadPairs(this.view, column, ids));
    for (const key of missing)
      this.pairs.set(
        key,
        (found.get(key) ?? [])
          .flatMap(signedKeys)
          .filter((other) => other !== key)
          .sort((a, b) => a - b),
      );
    return unique(keys.concat(keys.flatMap((key) => this.pairedWith(key))));
  }

  private async fetch(kind: Kind, keys: number[]): Promise<void> {
    const { view, limit } = this;
    const missing = keys.filter((key) => !this.stored[kind].has(key));
    // One more than the limit shows whether any is left out.
    const found = await byKey(missing, (column, ids) => loadIoOfKeys(view, column, ids, kind, limit + 1));
    for (const key of missing) {
      const rows = found.get(key) ?? [];
      const all = uniqueBy(rows, ({ id }) => id);
      this.stored[kind].set(key, {
        all,
        alone: all.filter(({ item, path }) => item === null || path === null),
        from: rows.length > limit ? (minOf(rows.map(({ ts }) => ts)) ?? 0) : -Infinity,
      });
    }
  }
}

/** Runs a query for the ids and one for the paths, and groups the rows by signed key. */
async function byKey<T extends ItemKeys>(
  keys: number[],
  query: (column: keyof ItemKeys, ids: number[]) => Promise<T[]>,
): Promise<Map<number, T[]>> {
  const ofIds = await query(
    'item',
    keys.filter((key) => key > 0),
  );
  const ofPaths = await query(
    'path',
    keys.filter((key) => key < 0).map((key) => -key),
  );
  return new Map([
    ...groupBy(ofIds, ({ item }) => item ?? 0),
    ...groupBy(ofPaths, ({ path }) => -(path ?? 0)),
  ]);
}
