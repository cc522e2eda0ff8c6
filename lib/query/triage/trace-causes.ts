import { and, eq, inArray, lte, ne } from 'drizzle-orm';
import { groupBy, indexBy } from '../../base/core/collections';
import { FAILED, SUCCEEDED } from '../../base/core/vocabulary';
import { jobId } from '../../model/graph/job-graph';
import type { Edge } from '../../model/shapes/buses';
import type { CauseLink } from '../../model/shapes/runs';
import { findFailingJobs } from '../../store/history/failing-jobs';
import {
  newestOfEach,
  selectRuns,
  statusNow,
  toJobRef,
  toRef,
  type RunRow,
} from '../../store/history/run-sql';
import { errorLine, readRuns } from '../../store/history/to-run';
import { lookUpNames } from '../../store/rows/names';
import type { View } from '../../store/tower/view';
import type { ObservedJobs } from '../lineage/find-lineage';
import { demandOf, mayWriteBus, Stoppage } from '../lineage/stoppage';
import { hasWrittenSince, needsOf } from './failures';
import { Families } from './families';
import type { Needs } from './trouble';

const MAX_CHAIN = 20;

type Found = Pick<CauseLink, 'via' | 'bus' | 'dataset'> & { row: RunRow };

/** The chain of failures that led to this run's failure, root cause first. */
export async function traceCauses(
  view: View,
  failed: RunRow,
  edges: readonly Edge[],
  observed: ObservedJobs,
): Promise<CauseLink[]> {
  const chain: CauseLink[] = [];
  const visited = new Set([failed.jobKey]);
  for (let row = failed; chain.length < MAX_CHAIN;) {
    const found =
      (await findChild(view, row, visited)) ?? (await findUpstream(view, row, edges, observed, visited));
    if (!found) break;
    const { row: cause, ...link } = found;
    row = cause;
    visited.add(row.jobKey);
    const run = (await readRuns(view, [row])).get(row.uid);
    chain.unshift({ run: toRef(row), ...link, error: run ? errorLine(run) : null });
  }
  return chain;
}

export async function lastSuccessBefore(view: View, row: RunRow): Promise<RunRow | null> {
  const { runs } = view.q.t;
  const where = and(
    eq(runs.job, row.jobKey),
    lte(runs.ts, row.ts),
    ne(runs.id, row.id),
    inArray(statusNow(view), [...SUCCEEDED]),
  );
  return (await selectRuns(view, { where, limit: 1 }))[0] ?? null;
}

async function findChild(view: View, row: RunRow, visited: Set<number>): Promise<Found | null> {
  const [child] = await (await Families.load(view, [row])).culprits(row);
  return child && !visited.has(child.row.jobKey)
    ? { row: child.row, via: 'child', bus: null, dataset: null }
    : null;
}

/** Judged by the state of the jobs upstream when this run began. */
async function findUpstream(
  view: View,
  row: RunRow,
  edges: readonly Edge[],
  observed: ObservedJobs,
  visited: Set<number>,
): Promise<Found | null> {
  if (row.status === 'lost') return null;
  const success = await lastSuccessBefore(view, row);
  const full = await readRuns(view, success ? [row, success] : [row]);
  const needs = needsOf(view, full.get(row.uid), full.get(success?.uid ?? ''), edges);
  const then: View = { ...view, cut: row.ts };
  return (
    (await findByDataset(then, view, row, needs, observed, visited)) ??
    (await findByBus(then, needs.buses, edges, observed, visited))
  );
}

/** The nearest failed job upstream that holds up an input of this run. */
async function findByDataset(
  then: View,
  now: View,
  row: RunRow,
  needs: Needs,
  { graph, lastRuns }: ObservedJobs,
  visited: Set<number>,
): Promise<Found | null> {
  const job = toJobRef(row);
  const datasets = [...needs.datasets, ...graph.edgesOf(job, 'read').map(({ dataset }) => dataset)];
  const demand = demandOf(graph, [job], datasets);
  const writers = [...demand.writes.values()].flatMap(([write]) => write?.job ?? []);
  const keys = [...graph.reach(writers, 'upstream')].flatMap((id) => lastRuns.get(id)?.jobKey ?? []);
  const unvisited = keys.filter((key) => !visited.has(key));
  if (unvisited.length === 0) return null;
  const { runs } = now.q.t;
  // A run that had begun by then and failed afterwards counts too, as it does in triage.
  const begun = await newestOfEach(now, 'job', lte(runs.ts, row.ts), unvisited);
  const failing = [
    ...(await findFailingJobs(then, unvisited)),
    ...begun.filter(({ status }) => FAILED.includes(status)).map((run) => ({ run, since: run.ts })),
  ];
  if (failing.length === 0) return null;
  const successes = await newestOfEach(then, 'job', inArray(statusNow(then), [...SUCCEEDED]), [
    ...keys,
    row.jobKey,
  ]);
  const lastSuccesses = indexBy(successes, (run) => jobId(toJobRef(run)));
  const byJob = groupBy(failing, ({ run }) => run.jobKey);
  for (const key of unvisited)
    for (const { run, since } of byJob.get(key) ?? []) {
      const write = new Stoppage(
        now.portfolio,
        { graph, lastSuccesses },
        [toJobRef(run)],
        since,
      ).missingWrite(demand);
      if (!write) continue;
      const isOwn = jobId(write.job) === jobId(toJobRef(run));
      return { row: run, via: 'data', bus: isOwn ? write.dataset.bus : null, dataset: write.dataset.name };
    }
  return null;
}

/** A failed run whose project writes a needed bus, and had not written it since. */
async function findByBus(
  then: View,
  buses: string[],
  edges: readonly Edge[],
  observed: ObservedJobs,
  visited: Set<number>,
): Promise<Found | null> {
  const { q } = then;
  const writers = edges.filter((edge) => edge.direction === 'write' && buses.includes(edge.bus));
  const projects = await lookUpNames(
    q,
    'projects',
    writers.map(({ project_id }) => project_id),
  );
  const jobs = await q.db
    .select({ id: q.t.jobs.id })
    .from(q.t.jobs)
    .where(q.among(q.t.jobs.scope, projects.all()));
  const failing = await findFailingJobs(
    then,
    jobs.map(({ id }) => id).filter((id) => !visited.has(id)),
  );
  const failed = groupBy(
    failing.map(({ run }) => run),
    ({ project }) => project,
  );
  for (const { project_id, bus } of writers) {
    for (const candidate of failed.get(project_id) ?? [])
      if (
        mayWriteBus(observed, toJobRef(candidate), bus) &&
        !(await hasWrittenSince(then, project_id, bus, candidate.ts))
      )
        return { row: candidate, via: 'data', bus, dataset: null };
  }
  return null;
}
