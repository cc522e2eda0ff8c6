import { countWhile, groupBy, uniqueBy } from '../collections';

/** A successful run's read or write of an item. A write is a version, dated by the run's end. */
export interface Touch {
  run: number;
  project: number;
  item: number | null;
  path: number | null;
  ts: number;
}

/** An id and a path that some run gave together. */
export type Tie = Pick<Touch, 'item' | 'path'>;

interface Version extends Touch {
  /** The same for all touches of one item, whether they name it by id or by path. */
  identity: number;
}

interface Taken {
  /** When the reading run began. */
  ts: number;
  version: Version;
  /** The newest version read so far. */
  newest: number;
}

export interface Backlog {
  items: number;
  oldest: number | null;
}

/** What was written to one bus, and which of it each reader has taken. */
export class Flow {
  /** Reads of items with no earlier version among those given. */
  readonly unmatched: Touch[] = [];

  private readonly versions: Version[];
  private readonly taken = new Map<number, Taken[]>();

  constructor(writes: readonly Touch[], reads: readonly Touch[], ties: readonly Tie[] = []) {
    const identify = identifier([...writes, ...reads, ...ties]);
    this.versions = uniqueBy(
      writes.map((write) => ({ ...write, identity: identify(write) })),
      ({ run, identity }) => `${run} ${identity}`,
    ).sort((a, b) => a.ts - b.ts);
    const byItem = groupBy(this.versions, ({ identity }) => identity);

    for (const [reader, own] of groupBy(reads, ({ project }) => project)) {
      let newest = -Infinity;
      const taken = own
        .sort((a, b) => a.ts - b.ts)
        .flatMap((read): Taken | [] => {
          const history = byItem.get(identify(read)) ?? [];
          let at = countWhile(history, ({ ts }) => ts <= read.ts) - 1;
          while (history[at]?.run === read.run) at--;
          const version = history[at];
          if (!version) this.unmatched.push(read);
          return version ? { ts: read.ts, version, newest: (newest = Math.max(newest, version.ts)) } : [];
        });
      this.taken.set(reader, taken);
    }
  }

  versionsSince(from: number): Touch[] {
    return this.versions.slice(countWhile(this.versions, ({ ts }) => ts < from));
  }

  firstRead(reader: number): number | null {
    return this.taken.get(reader)?.[0]?.ts ?? null;
  }

  /** How long each version waited, of those that the reader first read since that time. */
  waits(reader: number, from: number): number[] {
    const firsts = uniqueBy(this.taken.get(reader) ?? [], ({ version }) => version);
    return firsts.filter(({ ts }) => ts >= from).map(({ ts, version }) => ts - version.ts);
  }

  /** Null if the reader had not read a known version by then. */
  backlog(reader: number, at: number): Backlog | null {
    const taken = this.taken.get(reader) ?? [];
    const newest = taken[countWhile(taken, ({ ts }) => ts <= at) - 1]?.newest;
    if (newest === undefined) return null;
    const unread = this.versions
      .slice(
        countWhile(this.versions, ({ ts }) => ts <= newest),
        countWhile(this.versions, ({ ts }) => ts <= at),
      )
      .filter(({ project }) => project !== reader);
    return { items: new Set(unread.map(({ identity }) => identity)).size, oldest: unread[0]?.ts ?? null };
  }
}

/** Union-find over ids and paths: a touch that has both ties them together. */
function identifier(touches: readonly Tie[]): (touch: Tie) => number {
  const parents = new Map<number, number>();
  const rootOf = (node: number): number => {
    let root = node;
    for (let next = parents.get(root); next !== undefined; next = parents.get(root)) root = next;
    if (root !== node) parents.set(node, root);
    return root;
  };
  // Items take the positive numbers and paths the negative ones.
  for (const { item, path } of touches) {
    if (item !== null && path !== null && rootOf(item) !== rootOf(-path))
      parents.set(rootOf(item), rootOf(-path));
  }
  return ({ item, path }) => rootOf(item ?? -(path ?? 0));
}
