import { and, eq, max, sql } from 'drizzle-orm';
import type { NameTable, Queries, Row, Tables } from '../../../db/store';
import { quickHash } from '../../base/text/hash';

export type Name = readonly [scope: number, name: string];

/** By scope, then by name. */
type Ids = Map<number, Map<string, number>>;

/** The integer keys of some names. */
export class NameIds {
  constructor(
    private readonly ids: Ids,
    private readonly firstNew: number,
    private readonly earlier: NameIds | null = null,
  ) {}

  of(name: string, scope = 0): number {
    const id = this.find(name, scope);
    if (id === undefined) throw new Error(`No key was made for "${name}"`);
    return id;
  }

  find(name: string, scope = 0): number | undefined {
    return this.ids.get(scope)?.get(name) ?? this.earlier?.find(name, scope);
  }

  /** No stored row refers to a key that was just made, so searches for it can be skipped. */
  isNew(id: number): boolean {
    return id >= this.firstNew;
  }

  /** Both sets together. The new keys of `more` must have been made after these. */
  with(more: NameIds): NameIds {
    return more.ids.size === 0 ? this : new NameIds(more.ids, Math.min(this.firstNew, more.firstNew), this);
  }

  all(): number[] {
    return [...(this.earlier?.all() ?? []), ...[...this.ids.values()].flatMap((ids) => [...ids.values()])];
  }
}

const UNKNOWN = 0;

/** A name that the table lacks gets the key `UNKNOWN`, and a row in `missing`. */
async function findIds(
  q: Queries,
  table: NameTable,
  names: Iterable<Name | string>,
): Promise<{ ids: Ids; missing: Row<NameTable>[] }> {
  const ids: Ids = new Map();
  const wanted: Row<NameTable>[] = [];
  for (const entry of names) {
    const scope = typeof entry === 'string' ? 0 : entry[0];
    const name = typeof entry === 'string' ? entry : entry[1];
    let inScope = ids.get(scope);
    if (!inScope) ids.set(scope, (inScope = new Map<string, number>()));
    if (inScope.has(name)) continue;
    inScope.set(name, UNKNOWN);
    wanted.push({ id: UNKNOWN, hash: quickHash(name, scope), scope, name });
  }
  if (wanted.length === 0) return { ids, missing: [] };
  const t = q.t[table];
  const hashes = wanted.map(({ hash }) => hash);
  const stored = await q.rows<Row<NameTable>>(
    sql`select id, scope, name from ${t} where ${q.among(t.hash, hashes)}`,
  );
  for (const { id, scope, name } of stored) if (ids.get(scope)?.has(name)) ids.get(scope)?.set(name, id);
  return { ids, missing: wanted.filter(({ scope, name }) => ids.get(scope)?.get(name) === UNKNOWN) };
}

export async function lookUpNames(
  q: Queries,
  table: NameTable,
  names: Iterable<Name | string>,
): Promise<NameIds> {
  const { ids, missing } = await findIds(q, table, names);
  for (const { scope, name } of missing) ids.get(scope)?.delete(name);
  return new NameIds(ids, Infinity);
}

/** Like `lookUpNames`, but first stores the names that have no key. Only inside a write. */
export async function internNames(
  q: Queries,
  table: NameTable,
  names: Iterable<Name | string>,
): Promise<NameIds> {
  const { ids, missing } = await findIds(q, table, names);
  if (missing.length === 0) return new NameIds(ids, Infinity);
  const firstNew = await nextId(q, q.t[table]);
  missing.forEach((row, at) => ids.get(row.scope)?.set(row.name, (row.id = firstNew + at)));
  q.queueInsert(q.t[table], missing);
  return new NameIds(ids, firstNew);
}

export async function findName(
  q: Queries,
  table: NameTable,
  name: string,
  scope = 0,
): Promise<number | null> {
  const t = q.t[table];
  const where = and(eq(t.hash, quickHash(name, scope)), eq(t.scope, scope), eq(t.name, name));
  const [row] = await q.db.select({ id: t.id }).from(t).where(where);
  return row?.id ?? null;
}

/** Returns a lookup from key to name, for these keys or else for the whole table. */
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

/** There is one writer at a time, so the next key needs no sequence, and a batch knows its keys before it is inserted. */
export async function nextId(q: Queries, table: KeyedTable): Promise<number> {
  const [row] = await q.db.select({ last: max(table.id) }).from(table);
  return (row?.last ?? 0) + 1;
}
