import { or, sql, type SQL } from 'drizzle-orm';
import { indexBy, uniqueBy } from '../../base/core/collections';
import { shownPath } from '../../base/files/paths';
import { isoOrNull } from '../../base/time/format';
import type { TimeOptions } from '../../base/time/moment';
import { indexStates } from '../../intake/evidence/index-states';
import type { Entry } from '../../model/evidence/run-evidence';
import type { ItemList } from '../../model/shapes/buses';
import { findIo } from '../../store/history/find-io';
import { integer, runsById, toRef } from '../../store/history/run-sql';
import { findName, namesOf } from '../../store/rows/names';
import { READ, role, WRITE } from '../../store/rows/run-io';
import type { Tower } from '../../store/tower/tower';
import { viewOf, type View } from '../../store/tower/view';

interface ItemRow {
  item: number | null;
  path: number | null;
  run: number | null;
  ts: number | null;
}

const READS_SEARCHED = 200;

/**
 * Lists a bus's items, newest first: each written item once, at its latest write, and the index entries that no
 * successful run wrote.
 */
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
  const slice = all.sort((a, b) => (b.ts ?? 0) - (a.ts ?? 0)).slice(query.offset, end);
  const page = await withEntries(view, bus, slice);

  const readers: number[][] = [];
  for (const row of page) readers.push(await firstReaders(view, row));
  const runs = indexBy(
    await runsById(view, [...page.flatMap(({ run }) => run ?? []), ...readers.flat()]),
    ({ id }) => id,
  );
  const refs = (ids: number[]) => ids.flatMap((id) => runs.get(id) ?? []).map(toRef);
  const items = page.flatMap(({ item }) => item ?? []);
  const paths = page.flatMap(({ path }) => path ?? []);
  const [itemName, pathName] = [await namesOf(q, 'items', items), await namesOf(q, 'paths', paths)];
  const isKnown = (await indexStates(q, portfolio)).get(busName)?.problem === null;

  return {
    items: page.map(({ item, path, run, ts, entry }, at) => ({
      item_id: item === null ? null : itemName(item),
      path: path === null ? null : shownPath(pathName(path)),
      written_at: isoOrNull(ts),
      writer: refs(run === null ? [] : [run])[0] ?? null,
      readers: refs(readers[at] ?? []),
      indexed: entry ? true : isKnown ? false : null,
      absent: entry?.absent === 1,
    })),
    has_more: all.length > end,
  };
}

/** Adds each row's index entry, which also supplies the id or the path if the run gave only one of them. */
async function withEntries(
  { q }: View,
  bus: number,
  page: ItemRow[],
): Promise<(ItemRow & { entry?: Entry })[]> {
  const { entries } = q.t;
  const [items, paths] = [page.flatMap(({ item }) => item ?? []), page.flatMap(({ path }) => path ?? [])];
  const matching = await q.db
    .select()
    .from(entries)
    .where(or(q.among(entries.item, items), q.among(entries.path, paths)));
  const listed = matching.filter((entry) => entry.bus === bus && entry.unlistedAt === null);
  return page.map((row) => {
    const entry =
      listed.findLast(({ item }) => item !== null && item === row.item) ??
      listed.findLast(({ path }) => path !== null && path === row.path);
    return {
      ...row,
      item: row.item ?? entry?.item ?? null,
      path: row.path ?? entry?.path ?? null,
      entry,
    };
  });
}

/** The condition that a `run_io` row is a successful run's write, up to the `--at` cutoff. */
function countedWrite({ cut }: View, alias: string): SQL {
  const w = sql.raw(alias);
  const until = cut === null ? sql`` : sql`and ${w}.ts <= ${integer(cut)}`;
  return sql`${w}.role = ${role(WRITE)} and ${w}.counts = 1 ${until}`;
}

/** The latest write of each item. Items with different ids stay separate even if they share a path. */
function latestWrites(view: View, bus: number, limit: number): Promise<ItemRow[]> {
  const later = sql`${countedWrite(view, 'x')} and x.ts >= w.ts and (x.ts > w.ts or x.run > w.run)`;
  return view.q.rows(sql`
    select w.item, w.path, w.run, w.ts from run_io w
    where w.bus = ${bus} and ${countedWrite(view, 'w')}
      and not exists (select 1 from run_io x where x.item = w.item and ${later})
      and not exists (select 1 from run_io x where x.path = w.path and ${later} and (w.item is null or x.item is null))
    order by w.ts desc, w.run desc, w.item desc, w.path desc limit ${limit}`);
}

/** The index entries that no successful run wrote. Of several entries for one item, only the last is returned. */
function unwrittenEntries(view: View, bus: number, limit: number): Promise<ItemRow[]> {
  const repeats = sql`x.bus = e.bus and x.unlisted_at is null and x.id > e.id`;
  return view.q.rows(sql`
    select e.item, e.path, e.run, e.age as ts from entries e
    where e.bus = ${bus} and e.unlisted_at is null and e.written = 0
      and not exists (select 1 from entries x where x.item = e.item and ${repeats})
      and (e.item is not null or not exists (select 1 from entries x where x.path = e.path and ${repeats}))
      and not exists (select 1 from run_io w where w.item = e.item and ${countedWrite(view, 'w')})
      and not exists (select 1 from run_io w where w.path = e.path and ${countedWrite(view, 'w')})
    order by coalesce(e.age, 0) desc, e.id desc limit ${limit}`);
}

/** For each project, its first run that read the item after this write. */
async function firstReaders(view: View, row: ItemRow): Promise<number[]> {
  const search = {
    role: READ,
    span: 'from',
    time: row.ts ?? 0,
    exceptRun: row.run,
    limit: READS_SEARCHED,
  } as const;
  return uniqueBy(await findIo(view, row, search), ({ project }) => project).map(({ run }) => run);
}
