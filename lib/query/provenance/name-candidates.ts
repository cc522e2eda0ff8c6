import { and, desc, eq, gt, inArray, lte, max, sql } from 'drizzle-orm';
import { isPresent, unique } from '../../base/core/collections';
import { SUCCEEDED } from '../../base/core/vocabulary';
import { baseName, hasScheme, shownPath } from '../../base/files/paths';
import { typoOf } from '../../base/text/nearest';
import { composed } from '../../base/text/unicode';
import { foldersOf } from '../../model/graph/datasets';
import { nameLocation, type PathBase } from '../../model/portfolio/layout';
import { localPathOf } from '../../base/files/url-names';
import { datasetName } from '../../model/run/datasets';
import type { ItemKeys } from '../../store/history/item-identities';
import { statusNow, upToCutoff } from '../../store/history/run-sql';
import { likeText, matchesLike } from '../../store/rows/like';
import { lookUpNames, type Name } from '../../store/rows/names';
import { WRITE } from '../../store/rows/run-io';
import type { View } from '../../store/tower/view';

// The stored ids and paths that a name may stand for.

const PLACEHOLDER = /\{(?:date|id)\}|(?<==)\*/g;
const MOST_BY_ENDING = 50;
/** A typo is looked for among this many of the newest names. */
const SEARCHED = 20_000;

const ofPath = (path: number): ItemKeys => ({ item: null, path });

/** The keys under which a path would be stored, if it starts from one of these folders. */
export function pathKeys(
  { portfolio: { layout } }: View,
  name: string,
  bases: readonly PathBase[],
): string[] {
  // OpenLineage gives a local file the namespace `file`.
  const spellings = unique([name, localPathOf(name), /^file\/(.+)$/s.exec(name)?.[1]].filter(isPresent));
  return unique(spellings.flatMap((text) => bases.map((base) => layout.keyOf(layout.locate(text, base)))));
}

/** The key of an OpenLineage `namespace/name`, or of a URL. */
export function nameKey({ portfolio: { layout } }: View, name: string): string {
  return layout.keyOf(nameLocation(name));
}

export async function byPath({ q }: View, keys: readonly string[]): Promise<ItemKeys[]> {
  return (await lookUpNames(q, 'paths', keys)).all().map(ofPath);
}

export async function byId({ q }: View, id: string): Promise<ItemKeys[]> {
  const buses = await q.db.select({ id: q.t.buses.id }).from(q.t.buses);
  const names = buses.flatMap((bus) => [id, composed(id)].map((text): Name => [bus.id, text]));
  return (await lookUpNames(q, 'items', names)).all().map((item) => ({ item, path: null }));
}

/** The datasets that have this name in any namespace. */
export async function byBareName(view: View, name: string): Promise<ItemKeys[]> {
  return (await endingWith(view, name)).filter((row) => hasScheme(row.name)).map(({ id }) => ofPath(id));
}

async function endingWith({ q: { db, t } }: View, name: string): Promise<{ id: number; name: string }[]> {
  const ending = `/${composed(name).replace(/^\//, '')}`;
  const rows = await db
    .select({ id: t.paths.id, name: t.paths.name })
    .from(t.paths)
    .where(matchesLike(t.paths.name, `%${likeText(ending)}`))
    .orderBy(desc(t.paths.id))
    .limit(MOST_BY_ENDING);
  return rows.filter((row) => row.name.endsWith(ending));
}

/**
 * The newest file of each of these folded datasets, and of each project that has such a dataset of its own. A file that
 * a successful run wrote is preferred. With `runs`, only their files count.
 */
export async function byDataset(
  view: View,
  keys: readonly string[],
  runs: number[] | null,
): Promise<ItemKeys[]> {
  const { q, portfolio } = view;
  const { paths, runIo } = q.t;
  const found: ItemKeys[] = [];
  for (const key of keys.filter((one) => one.search(PLACEHOLDER) >= 0)) {
    const similar = await q.db
      .select({ id: paths.id, name: paths.name })
      .from(paths)
      .where(matchesLike(paths.name, likeText(key).replace(PLACEHOLDER, '%')));
    const files = similar.filter(
      ({ name }) => datasetName(portfolio.layout.fromKey(name), portfolio.layout) === key,
    );
    const isSound = sql`case when ${inArray(statusNow(view), [...SUCCEEDED])} then 1 else 0 end`;
    const ranked = await q.rows<{ path: number }>(sql`
      select path from (
        select ${runIo.path} as path, row_number() over (
          partition by ${runIo.rootless} * ${runIo.project}
          order by ${runIo.role} desc, ${isSound} desc, ${runIo.ts} desc, ${runIo.path} desc) as place,
          ${runIo.ts} as ts
        from ${runIo} cross join ${q.t.runs}
        where ${and(
          q.among(
            runIo.path,
            files.map(({ id }) => id),
          ),
          lte(runIo.role, WRITE),
          upToCutoff(view, runIo.ts),
          eq(q.t.runs.id, runIo.run),
          runs ? q.among(sql`${runIo.run} + 0`, runs) : undefined,
        )}) ranked
      where place = 1 order by ts desc`);
    found.push(...ranked.map(({ path }) => ofPath(path)));
  }
  return found;
}

/** A stored name that was probably meant: one with a typo put right, the same file elsewhere, or a folder that holds it. */
export async function suggestName(view: View, name: string, keys: readonly string[]): Promise<string | null> {
  const { q } = view;
  const recent: string[] = [];
  for (const [table, column] of [
    [q.t.paths, q.t.runIo.path] as const,
    [q.t.items, q.t.runIo.item] as const,
  ]) {
    const [newest] = await q.db.select({ id: max(table.id) }).from(table);
    const isUsed = sql`exists (select 1 from ${q.t.runIo} where ${and(eq(column, table.id), lte(q.t.runIo.role, WRITE))})`;
    const rows = await q.db
      .select({ name: table.name })
      .from(table)
      .where(and(gt(table.id, (newest?.id ?? 0) - SEARCHED), isUsed))
      .orderBy(desc(table.id));
    recent.push(...rows.map((row) => shownPath(row.name)).filter((other) => other !== name));
  }
  const base = baseName(name).toLowerCase();
  const nearBase = typoOf(base, recent.map(baseName));
  const folders = keys.flatMap(foldersOf).map(shownPath).reverse();
  return (
    typoOf(name, recent) ??
    recent.find((other) => baseName(other).toLowerCase() === base) ??
    recent.find((other) => baseName(other) === nearBase) ??
    folders.find((folder) => recent.includes(folder)) ??
    recent.find((other) => other.toLowerCase().includes(name.toLowerCase())) ??
    null
  );
}
