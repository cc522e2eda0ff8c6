import { desc, sql } from 'drizzle-orm';
import { foldersOf } from '../../model/graph/datasets';
import { namesOf } from '../../store/rows/names';
import type { HistoryCache } from '../../store/tower/history-cache';
import type { View } from '../../store/tower/view';

/** Which of the stored paths can hold others. It may still name some that were pruned. */
export interface Outline {
  /** Every folder and table that holds a stored path. */
  folders: Set<string>;
  /** The stored paths that are globs, by the folder before their first star. */
  globs: Map<string, Set<string>>;
  /** The newest path that it covers. */
  last: { id: number; name: string };
}

/** One for each open store, because a pass over all paths would be most of the time that an answer takes. */
const OUTLINES = new WeakMap<HistoryCache, Outline>();

export function fixedPart(glob: string): string {
  return glob.split('*', 1)[0] ?? '';
}

/** Reads only the paths that are new since the last call. */
export async function loadOutline({ q, historyCache }: View): Promise<Outline> {
  const { id, name } = q.t.paths;
  const [last = { id: 0, name: '' }] = await q.db
    .select({ id, name })
    .from(q.t.paths)
    .orderBy(desc(id))
    .limit(1);
  const cached = historyCache && OUTLINES.get(historyCache);
  // Keys only grow, unless a prune removed the newest.
  const isValid =
    cached && (await namesOf(q, 'paths', [cached.last.id]))(cached.last.id) === cached.last.name;
  const outline: Outline = isValid
    ? cached
    : { folders: new Set(), globs: new Map(), last: { id: 0, name: '' } };

  // Trimming every character but the slash from a path's end leaves its folder.
  const rows = await q.rows<{ name: string }>(sql`
    select distinct case when name like '%*%' or name like '%$%' then name else rtrim(name, replace(name, '/', '')) end as name
    from paths where id > ${outline.last.id}`);
  for (const row of rows) {
    for (const folder of foldersOf(row.name)) outline.folders.add(folder);
    if (!row.name.includes('*')) continue;
    const folder = foldersOf(fixedPart(row.name)).at(-1) ?? '';
    outline.globs.set(folder, (outline.globs.get(folder) ?? new Set<string>()).add(row.name));
  }
  outline.last = last;
  if (historyCache) OUTLINES.set(historyCache, outline);
  return outline;
}
