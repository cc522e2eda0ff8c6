import { and, asc, desc, eq, gte, isNull, or, sql, type SQL } from 'drizzle-orm';
import { indexBy, uniqueBy } from '../collections';
import { READ, role, WRITE } from '../derive/io';
import { findName, namesOf } from '../derive/names';
import { indexStates } from '../evidence/gather';
import { begun, integer, runsById, toRef, viewOf, type View } from '../runs/run-sql';
import type { ItemList } from '../shapes/buses';
import { isoOrNull } from '../time/format';
import type { TimeOptions } from '../time/moment';
import type { Tower } from '../tower';

interface Found {
  item: number | null;
  path: number | null;
  run: number | null;
  ts: number | null;
}

const READS_SEARCHED = 200;

/** Each item once, at its latest write, together with the index entries that no run's outputs name. */
export async function listItems(
  tower: Tower,
  name: string,
  query: TimeOptions & { limit: number; offset: number },
): Promise<ItemList> {
  const view = viewOf(tower, query);
  const { q, portfolio } = view;
  const busName = portfolio.busName(name);
  const bus = (await findName(q, 'buses', busName)) ?? 0;
  const end = query.offset + query.limit;
  const all = [...(await latestWrites(view, bus, end + 1)), ...(await unwrittenEntries(view, bus, end + 1))];
  const page = all.sort((a, b) => (b.ts ?? 0) - (a.ts ?? 0)).slice(query.offset, end);

  const readers: number[][] = [];
  for (const found of page) readers.push(await firstReaders(view, found));
  const runs = indexBy(
    await runsById(view, [...page.flatMap(({ run }) => run ?? []), ...readers.flat()]),
    ({ id }) => id,
  );
  const refs = (ids: number[]) => ids.flatMap((id) => runs.get(id) ?? []).map(toRef);
  const items = page.flatMap(({ item }) => item ?? []);
  const paths = page.flatMap(({ path }) => path ?? []);
  const [itemName, pathName] = [await namesOf(q, 'items', items), await namesOf(q, 'paths', paths)];
  const { entries } = q.t;
  const listed = await q.db
    .select()
    .from(entries)
    .where(or(q.among(entries.item, items), q.among(entries.path, paths)));
  const isKnown = (await indexStates(q, portfolio)).get(busName)?.problem === null;

  return {
    items: page.map(({ item, path, run, ts }, at) => {
      const entry = listed.find(
        (one) =>
          one.bus === bus &&
          one.unlistedAt === null &&
          (one.item === (item ?? 0) || one.path === (path ?? 0)),
      );
      return {
        item_id: item === null ? null : itemName(item),
        path: path === null ? null : pathName(path).replace(/^name:\/\//, ''),
        written_at: isoOrNull(ts),
        writer: refs(run === null ? [] : [run])[0] ?? null,
        readers: refs(readers[at] ?? []),
        indexed: entry ? true : isKnown ? false : null,
        absent: entry?.absent === 1,
      };
    }),
    has_more: all.length > end,
  };
}

function latestWrites({ q, cut }: View, bus: number, limit: number): Promise<Found[]> {
  const until = (alias: string): SQL =>
    cut === null ? sql`` : sql`and ${sql.raw(alias)}.ts <= ${integer(cut)}`;
  const isLatest = (column: string): SQL => sql`not exists (
    select 1 from run_io x
    where x.${sql.raw(column)} = w.${sql.raw(column)} and x.role = ${role(WRITE)} and x.ts >= w.ts
      and (x.ts > w.ts or x.run > w.run) and x.counts = 1 ${until('x')})`;
  return q.rows(sql`
    select w.item, w.path, w.run, w.ts from run_io w
    where w.bus = ${bus} and w.role = ${role(WRITE)} and w.counts = 1 ${until('w')} and ${isLatest('item')} and ${isLatest('path')}
    order by w.ts desc, w.run desc, w.item desc, w.path desc limit ${limit}`);
}

function unwrittenEntries({ q: { db, t } }: View, bus: number, limit: number): Promise<Found[]> {
  const { item, path, run, age, id, written, unlistedAt } = t.entries;
  return db
    .select({ item, path, run, ts: age })
    .from(t.entries)
    .where(and(eq(t.entries.bus, bus), isNull(unlistedAt), eq(written, 0)))
    .orderBy(desc(sql`coalesce(${age}, 0)`), desc(id))
    .limit(limit);
}

async function firstReaders(view: View, found: Found): Promise<number[]> {
  const { db, t } = view.q;
  const { run, project, ts } = t.runIo;
  const reads = [];
  for (const column of ['item', 'path'] as const) {
    const key = found[column];
    if (key === null) continue;
    const where = and(
      eq(t.runIo[column], key),
      eq(t.runIo.role, READ),
      gte(ts, found.ts ?? 0),
      begun(view, ts),
    );
    reads.push(
      ...(await db
        .select({ run, project, ts })
        .from(t.runIo)
        .where(where)
        .orderBy(asc(ts))
        .limit(READS_SEARCHED)),
    );
  }
  const others = reads.filter((read) => read.run !== found.run).sort((a, b) => a.ts - b.ts);
  return uniqueBy(others, (read) => read.project).map((read) => read.run);
}
