import { and, desc, eq, exists, gt, lte, max, sql } from 'drizzle-orm';
import { compareText, unique, uniqueBy } from '../../base/core/collections';
import { shownPath } from '../../base/files/paths';
import { runKeyOf } from '../../model/run/identity';
import type { JobRef } from '../../model/shapes/common';
import type { SearchResult } from '../../model/shapes/triage';
import { findTopology } from '../../query/topology/edges';
import { runsById, selectRuns, toRef, type RunRow } from '../../store/history/run-sql';
import { contains } from '../../store/rows/like';
import { lookUpNames, namesOf, type Name } from '../../store/rows/names';
import { WRITE } from '../../store/rows/run-io';
import type { Tower } from '../../store/tower/tower';
import { viewOf, type View } from '../../store/tower/view';

/** `identity` is the same whether the item was found by its id or by its path. */
type FoundItem = SearchResult['items'][number] & { identity: string };

const MAX_RESULTS = 8;
/** An exact id matches at any age. A substring is searched for only in this many of the newest rows. */
const SEARCHED = 20_000;

export async function search(tower: Tower, text: string): Promise<SearchResult> {
  const view = viewOf(tower);
  const { projects } = view.portfolio;
  const { lastRuns, buses } = await findTopology(view);
  const needle = text.toLowerCase();
  const matches = (name: string | null | undefined): boolean => name?.toLowerCase().includes(needle) ?? false;
  const closestFirst = (a: string, b: string): number =>
    Number(b.toLowerCase().startsWith(needle)) - Number(a.toLowerCase().startsWith(needle)) ||
    Number(matches(b)) - Number(matches(a)) ||
    a.length - b.length ||
    compareText(a, b);
  const configured = view.portfolio.jobs.all.map(({ project, job }) => ({ project_id: project, job }));
  return {
    projects: unique([...projects.keys(), ...lastRuns.keys()])
      .filter((id) => [id, projects.get(id)?.title, ...(projects.get(id)?.aliases ?? [])].some(matches))
      .sort(closestFirst)
      .slice(0, MAX_RESULTS)
      .map((id) => ({ project_id: id, title: projects.get(id)?.title ?? null })),
    jobs: uniqueBy(
      [...(await findJobs(view, text)), ...configured],
      ({ project_id, job }) => `${project_id}\0${job}`,
    )
      .filter(({ project_id, job }) => job !== project_id && matches(job))
      .sort((a, b) => closestFirst(a.job, b.job) || compareText(a.project_id, b.project_id))
      .slice(0, MAX_RESULTS),
    buses: buses.filter(matches).sort(closestFirst).slice(0, MAX_RESULTS),
    runs: (await findRuns(view, text)).map(toRef),
    items: uniqueBy(
      [...(await findItems(view, 'item', text)), ...(await findItems(view, 'path', text))],
      ({ identity }) => identity,
    )
      .slice(0, MAX_RESULTS)
      .map(({ name, bus, project_id, run }) => ({ name, bus, project_id, run })),
  };
}

/** A job's name outlives its runs when they are pruned or renamed, and such a job has no page. */
function findJobs({ q: { db, t } }: View, text: string): Promise<JobRef[]> {
  const hasRuns = exists(db.select({ id: t.runs.id }).from(t.runs).where(eq(t.runs.job, t.jobs.id)));
  return db
    .select({ project_id: sql<string>`${t.projects.name}`, job: sql<string>`${t.jobs.name}` })
    .from(t.jobs)
    .innerJoin(t.projects, eq(t.projects.id, t.jobs.scope))
    .where(and(contains(t.jobs.name, text), hasRuns))
    .orderBy(desc(t.jobs.id))
    .limit(SEARCHED);
}

async function findRuns(view: View, text: string): Promise<RunRow[]> {
  const { db, t } = view.q;
  const exact = await selectRuns(view, {
    where: and(eq(t.runs.runKey, runKeyOf(text)), eq(t.runs.runId, text)),
    limit: MAX_RESULTS,
  });
  const [edge] = await db
    .select({ ts: t.runs.ts })
    .from(t.runs)
    .orderBy(desc(t.runs.ts))
    .limit(1)
    .offset(SEARCHED);
  const partial = await selectRuns(view, {
    where: and(gt(t.runs.ts, edge?.ts ?? -1), contains(t.runs.runId, text)),
    limit: MAX_RESULTS,
  });
  return uniqueBy([...exact, ...partial], ({ id }) => id).slice(0, MAX_RESULTS);
}

async function findItems(view: View, column: 'item' | 'path', text: string): Promise<FoundItem[]> {
  const { q } = view;
  const table = column === 'item' ? 'items' : 'paths';
  const { id, name } = q.t[table];
  const scopes =
    column === 'item' ? (await q.db.select({ id: q.t.buses.id }).from(q.t.buses)).map((bus) => bus.id) : [0];
  const exact = await lookUpNames(
    q,
    table,
    scopes.map((scope): Name => [scope, text]),
  );
  const [newest] = await q.db.select({ id: max(id) }).from(q.t[table]);
  const recent = and(gt(id, (newest?.id ?? 0) - SEARCHED), contains(name, text));
  const partial = await q.db
    .select({ id })
    .from(q.t[table])
    .where(recent)
    .orderBy(desc(id))
    .limit(3 * MAX_RESULTS);
  const keys = unique([...exact.all(), ...partial.map((row) => row.id)]);
  const [nameOf, busName] = [await namesOf(q, table, keys), await namesOf(q, 'buses')];

  const { runIo, entries } = q.t;
  const found: FoundItem[] = [];
  for (const key of keys) {
    if (found.length === MAX_RESULTS) break;
    const readsOrWrites = and(eq(runIo[column], key), lte(runIo.role, WRITE));
    const [io] = await q.db
      .select()
      .from(runIo)
      .where(readsOrWrites)
      .orderBy(desc(runIo.role), desc(runIo.ts))
      .limit(1);
    const [entry] = io
      ? []
      : await q.db
          .select({ bus: entries.bus, item: entries.item, path: entries.path })
          .from(entries)
          .where(eq(entries[column], key))
          .limit(1);
    const { bus, item, path } = io ?? entry ?? {};
    const [run] = io ? await runsById(view, [io.run]) : [];
    if (run || entry)
      found.push({
        identity: `${item} ${path}`,
        name: shownPath(nameOf(key)),
        bus: bus ? busName(bus) : null,
        project_id: io?.rootless === 1 ? (run?.project ?? null) : null,
        run: run ? toRef(run) : null,
      });
  }
  return found;
}
