import { and, eq, max } from 'drizzle-orm';
import type { NameTable, Queries, Tables } from '../../db/store';
import { shortHash } from '../text/hash';

export type Name = readonly [scope: number, name: string];

function keyOf(scope: number, name: string): string {
  return scope === 0 ? name : `${scope}\0${name}`;
}

/** The integer keys of some names. */
export class NameIds {
  constructor(
    private readonly ids: Map<string, number>,
    private readonly firstNew: number,
  ) {}

  of(name: string, scope = 0): number {
    const id = this.find(name, scope);
    if (id === undefined) throw new Error(`No key was made for "${name}"`);
    return id;
  }

  find(name: string, scope = 0): number | undefined {
    return this.ids.get(keyOf(scope, name));
  }

  /** Nothing stored refers to a key that was just made. */
  isNew(id: number): boolean {
    return id >= this.firstNew;
  }

  /** `more` must have been made later. */
  with(more: NameIds): NameIds {
    if (more.ids.size === 0) return this;
    return new NameIds(new Map([...this.ids, ...more.ids]), Math.min(this.firstNew, more.firstNew));
  }

  all(): number[] {
    return [...this.ids.values()];
  }
}

async function search(q: Queries, table: NameTable, names: Iterable<Name | string>) {
  const wanted = new Map<string, { scope: number; name: string; hash: number }>();
  for (const entry of names) {
    const scope = typeof entry === 'string' ? 0 : entry[0];
    const name = typeof entry === 'string' ? entry : entry[1];
    const key = keyOf(scope, name);
    if (!wanted.has(key)) wanted.set(key, { scope, name, hash: shortHash(key) });
  }
  const ids = new Map<string, number>();
  if (wanted.size === 0) return { ids, missing: wanted };
  const t = q.t[table];
  const hashes = [...wanted.values()].map(({ hash }) => hash);
  for (const row of await q.db.select().from(t).where(q.among(t.hash, hashes))) {
    const key = keyOf(row.scope, row.name);
    if (wanted.delete(key)) ids.set(key, row.id);
  }
  return { ids, missing: wanted };
}

export async function lookUpNames(
  q: Queries,
  table: NameTable,
  names: Iterable<Name | string>,
): Promise<NameIds> {
  return new NameIds((await search(q, table, names)).ids, Infinity);
}

/** Makes keys for the names that have none. Only inside a write. */
export async function internNames(
  q: Queries,
  table: NameTable,
  names: Iterable<Name | string>,
): Promise<NameIds> {
  const { ids, missing } = await search(q, table, names);
  if (missing.size === 0) return new NameIds(ids, Infinity);
  const firstNew = await nextId(q, q.t[table]);
  const rows = [...missing].map(([key, row], at) => {
    ids.set(key, firstNew + at);
    return { id: firstNew + at, hash: row.hash, scope: row.scope, name: row.name };
  });
  await q.insertMany(q.t[table], rows);
  return new NameIds(ids, firstNew);
}

export async function findName(
  q: Queries,
  table: NameTable,
  name: string,
  scope = 0,
): Promise<number | null> {
  const t = q.t[table];
  const where = and(eq(t.hash, shortHash(keyOf(scope, name))), eq(t.scope, scope), eq(t.name, name));
  const [row] = await q.db.select({ id: t.id }).from(t).where(where);
  return row?.id ?? null;
}

/** Gives the name of a key. Without `ids`, of every key in the table. */
export async function namesOf(
  q: Queries,
  table: NameTable,
  ids?: Iterable<number>,
): Promise<(id: number) => string> {
  const t = q.t[table];
  const rows = await q.db
    .select({ id: t.id, name: t.name })
    .from(t)
    .where(ids && q.among(t.id, new Set(ids)));
  const names = new Map(rows.map(({ id, name }) => [id, name]));
  return (id) => names.get(id) ?? '';
}

type KeyedTable = Extract<Tables[keyof Tables], { id: { _: { data: number } } }>;

/** Writes take turns, so the next key needs no sequence, and a batch knows its keys before it is inserted. */
export async function nextId(q: Queries, table: KeyedTable): Promise<number> {
  const [row] = await q.db.select({ last: max(table.id) }).from(table);
  return (row?.last ?? 0) + 1;
}
