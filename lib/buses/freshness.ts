import { and, gt, inArray } from 'drizzle-orm';
import { maxOf } from '../collections';
import { findName, lookUpNames } from '../derive/names';
import { hasStatus, selectRuns, statusNow, type RunRow, type View } from '../runs/run-sql';
import type { Edge } from '../shapes/buses';
import { RUN_RECORDS_BUS, SUCCEEDED } from '../vocabulary';

export interface Freshness {
  /** By the run's own time, so that importing old runs refreshes nothing. */
  lastWrite: number | null;
  lastRun: RunRow | null;
  within: number | null;
  stale: boolean | null;
}

/** Runs are indexed by their start, and one that began earlier may have ended later. */
const OVERLAPPING_RUNS = 20;

export async function findFreshness(view: View, bus: string, edges: readonly Edge[]): Promise<Freshness> {
  const within = view.portfolio.buses.get(bus)?.fresh_within ?? null;
  const runs =
    bus === RUN_RECORDS_BUS
      ? await selectRuns(view, { limit: OVERLAPPING_RUNS })
      : await refreshingRuns(view, bus, edges);
  const lastWrite = maxOf(runs.map(({ ts, tsEnd }) => tsEnd ?? ts)) || null;
  const lastRun = runs.find(({ ts, tsEnd }) => (tsEnd ?? ts) === lastWrite) ?? null;
  return {
    lastWrite,
    lastRun,
    within,
    stale: within === null || lastWrite === null ? null : view.now - lastWrite > within,
  };
}

/** Its latest successful writes, and its declared writers' latest runs that found nothing to write. */
async function refreshingRuns(view: View, bus: string, edges: readonly Edge[]): Promise<RunRow[]> {
  const { q } = view;
  const key = await findName(q, 'buses', bus);
  const wrote = and(gt(q.t.runBuses.writes, 0), inArray(statusNow(view), [...SUCCEEDED]));
  const writes =
    key === null ? [] : await selectRuns(view, { bus: key, where: wrote, limit: OVERLAPPING_RUNS });

  const writers = edges.filter((edge) => edge.bus === bus && edge.direction === 'write' && edge.declared);
  if (writers.length === 0) return writes;
  const projects = await lookUpNames(
    q,
    'projects',
    writers.map(({ project_id }) => project_id),
  );
  const idle = and(
    hasStatus(view, ['empty_success']),
    q.among(q.t.runs.project, projects.all()),
    gt(q.t.runs.ts, writes[OVERLAPPING_RUNS - 1]?.ts ?? 0),
  );
  return [...writes, ...(await selectRuns(view, { where: idle, limit: 1 }))];
}
