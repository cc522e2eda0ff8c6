import { and, eq, gt, isNotNull, min } from 'drizzle-orm';
import type { Queries } from '../../db/store';
import { groupBy } from '../collections';
import { nextId } from '../derive/names';
import { Identities, keysOf, type Tie } from './identities';

/** Where some runs name a bus's items by id and others by path, the index or an older run may say which belong together. */
export class Ties {
  readonly identities = new Identities();

  /** The keys that no loaded touch gives together with another. */
  private readonly loose = new Set<number>();
  /** Those of reads that found no version. Under a name that turns up later, there may be one. */
  private readonly sought = new Set<number>();
  private hasItems = false;
  private hasPaths = false;
  private nextEntry: number | null = null;

  /** Touches are loaded from `start` on. */
  constructor(
    private readonly bus: number,
    private readonly start: number,
  ) {}

  /** Call it before these touches are identified. False if it turns out that earlier ones were identified wrongly. */
  async learn(q: Queries, touches: readonly Tie[]): Promise<boolean> {
    const { identities, loose, hasItems, hasPaths } = this;
    this.hasItems ||= touches.some(({ item }) => item !== null);
    this.hasPaths ||= touches.some(({ path }) => path !== null);
    // With one kind of name there is nothing to tie, and ids that the index has in one file stay apart.
    if (!this.hasItems || !this.hasPaths) return true;
    if (hasItems !== hasPaths || !this.tieAll(touches)) return false;

    const asked = new Set<number>();
    for (const { item, path } of loose.size > 0 ? touches : []) {
      if (item === null || path === null) continue;
      loose.delete(item);
      loose.delete(-path);
    }
    for (const { item, path } of touches) {
      const key = item === null ? -(path ?? 0) : path === null ? item : null;
      if (key !== null && (loose.has(key) || !identities.knows(key))) asked.add(key);
    }
    const found = [...(await this.newEntries(q)), ...(await this.findTies(q, asked, this.start))];
    for (const key of [...asked, ...found.flatMap(keysOf)]) if (!identities.knows(key)) loose.add(key);
    return this.tieAll(found);
  }

  /** These reads again, by each other name that the index or a run gives what they read. */
  async otherNames<T extends Tie>(q: Queries, unmatched: readonly T[]): Promise<T[]> {
    const single = groupBy(
      unmatched.filter(({ item, path }) => item === null || path === null),
      (read) => keysOf(read)[0] as number,
    );
    if (!this.hasItems || !this.hasPaths) return [];
    for (const key of single.keys()) this.sought.add(key);
    return (await this.findTies(q, single.keys(), Infinity)).flatMap(({ item, path }) =>
      keysOf({ item, path })
        .flatMap((key) => single.get(key) ?? [])
        .map((read) => ({ ...read, item, path })),
    );
  }

  private tieAll(ties: readonly Tie[]): boolean {
    const { identities, sought } = this;
    return ties.every(({ item, path }) => {
      if (item === null || path === null) return true;
      const isNews = !identities.knows(item) || !identities.knows(-path);
      return !(isNews && (sought.has(item) || sought.has(-path))) && identities.tie(item, path);
    });
  }

  /** What the index has gained about keys that were asked for before. */
  private async newEntries(q: Queries): Promise<Tie[]> {
    const { id, item, path, bus } = q.t.entries;
    const from = this.nextEntry;
    this.nextEntry = await nextId(q, q.t.entries);
    if (from === null || from === this.nextEntry || this.loose.size === 0) return [];
    const added = await q.db
      .select({ item, path, bus })
      .from(q.t.entries)
      .where(gt(id, from - 1));
    return added.filter(
      (entry) => entry.bus === this.bus && keysOf(entry).some((key) => this.loose.has(key)),
    );
  }

  /** Those in the index, and those that a run gave before a time. */
  private async findTies(q: Queries, asked: Iterable<number>, before: number): Promise<Tie[]> {
    const keys = [...asked];
    const { runIo, entries } = q.t;
    const { item, path } = runIo;
    const found: (Tie & { bus: number | null })[][] = [];
    for (const [column, sign] of [
      ['item', 1],
      ['path', -1],
    ] as const) {
      const ids = keys.map((key) => key * sign).filter((id) => id > 0);
      if (ids.length === 0) continue;
      found.push(
        await q.db
          .select({ item: entries.item, path: entries.path, bus: entries.bus })
          .from(entries)
          .where(q.among(entries[column], ids)),
      );
      if (before === 0) continue;
      const where = and(
        q.among(runIo[column], ids),
        isNotNull(column === 'item' ? path : item),
        eq(runIo.counts, 1),
      );
      // The bus and the time are tested here, so that the database looks up the few keys and not the bus's history.
      const rows = await q.db
        .select({ item, path, bus: runIo.bus, first: min(runIo.ts) })
        .from(runIo)
        .where(where)
        .groupBy(item, path, runIo.bus);
      found.push(rows.filter(({ first }) => (first ?? 0) < before));
    }
    return found.flat().filter(({ bus }) => bus === this.bus);
  }
}
