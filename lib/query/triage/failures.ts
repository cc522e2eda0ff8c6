import { and, eq, gt, gte, inArray } from 'drizzle-orm';
import { indexBy } from '../../base/core/collections';
import { SUCCEEDED } from '../../base/core/vocabulary';
import { formatDuration } from '../../base/time/format';
import { jobInWords } from '../../model/graph/job-graph';
import { datasetOf } from '../../model/run/datasets';
import { busesOf, type ResolvedRun } from '../../model/run/resolve';
import type { Edge } from '../../model/shapes/buses';
import { findLiveFailingJobs } from '../../store/history/failing-jobs';
import { newestOfEach, notInFuture, selectRuns, statusNow, toJobRef } from '../../store/history/run-sql';
import { errorLine, readRuns } from '../../store/history/to-run';
import { findName } from '../../store/rows/names';
import type { View } from '../../store/tower/view';
import { joinFamilies, type Failure } from './join-families';
import { NO_DETAILS, type Needs, type Trouble } from './trouble';

export async function findFailures(view: View, edges: readonly Edge[]): Promise<Trouble[]> {
  const jobs = await findLiveFailingJobs(view);
  const successes = await newestOfEach(
    view,
    'job',
    inArray(statusNow(view), [...SUCCEEDED]),
    jobs.map(({ run }) => run.jobKey),
  );
  const lastSuccesses = indexBy(successes, ({ jobKey }) => jobKey);
  const full = await readRuns(view, [...jobs.map(({ run }) => run), ...successes]);
  const failures = jobs.map((failing): Failure => {
    const run = full.get(failing.run.uid);
    return { ...failing, error: run && failing.kind === 'failed' ? errorLine(run) : null, relative: null };
  });
  await joinFamilies(view, failures);

  const troubles = new Map<Failure, Trouble>();
  for (const failure of failures) {
    const { kind, run, streak, since } = failure;
    const lastSuccess = full.get(lastSuccesses.get(run.jobKey)?.uid ?? '');
    troubles.set(failure, {
      ...NO_DETAILS,
      kind,
      project: run.project,
      job: run.job,
      run,
      ...describe(view, failure),
      since: since || null,
      streak,
      needs: needsOf(view, kind === 'lost' ? undefined : full.get(run.uid), lastSuccess, edges),
    });
  }
  for (const [{ relative }, trouble] of troubles)
    trouble.relative = (relative && troubles.get(relative)) ?? null;
  return [...troubles.values()];
}

function describe(
  { portfolio }: View,
  { kind, run, streak, error }: Failure,
): Pick<Trouble, 'summary' | 'detail'> {
  const who = jobInWords(toJobRef(run));
  if (kind === 'lost') {
    const silence = `silent for more than ${formatDuration(portfolio.jobs.find(run.project, run.job)?.lost_after ?? portfolio.config.lost_after)}`;
    const lastError = error ? ` Its last error: ${error}` : '';
    return {
      summary: `${who} began run ${run.runId} and has been ${silence}.${lastError}`,
      detail: `It began a run and has been ${silence}.${lastError}`,
    };
  }
  const isAborted = run.status === 'aborted';
  const what = `${who} ${isAborted ? 'was aborted' : 'failed'}${streak > 1 ? ` (${streak} in a row)` : ''}`;
  return {
    summary: error ? `${what}: ${error}` : `${what}, and its record gives no error.`,
    detail: `${isAborted ? 'Aborted. ' : ''}${error || 'Its record gives no error.'}`,
  };
}

export function needsOf(
  { portfolio }: View,
  run: ResolvedRun | undefined,
  lastSuccess: ResolvedRun | undefined,
  edges: readonly Edge[],
): Needs {
  if (!run) return NO_DETAILS.needs;
  const inputs = run.pointers.filter(({ direction }) => direction === 'read');
  return {
    buses: busesNeeded(run, lastSuccess, edges),
    datasets: inputs.flatMap((pointer) => datasetOf(pointer, run, portfolio) ?? []),
  };
}

/**
 * The buses that a failed run read or found missing. If the run lists no inputs, the inputs of the job's last success
 * are used. If neither record has an inputs field, the project's read edges are used.
 */
function busesNeeded(
  run: ResolvedRun,
  lastSuccess: ResolvedRun | undefined,
  edges: readonly Edge[],
): string[] {
  const inputs = run.pointers.filter(({ direction }) => direction === 'read');
  if (inputs.length > 0) return busesOf(inputs);
  if (lastSuccess?.inputs) return busesOf(lastSuccess.reads);
  if (run.inputs !== null) return [];
  return edges
    .filter(({ project_id, direction }) => project_id === run.project && direction === 'read')
    .map(({ bus }) => bus);
}

/** Whether the project has written the bus, successfully, in a run that began at or after that time. */
export async function hasWrittenSince(
  view: View,
  project: string,
  bus: string,
  since: number,
): Promise<boolean> {
  const { runBuses } = view.q.t;
  const [busKey, projectKey] = [
    await findName(view.q, 'buses', bus),
    await findName(view.q, 'projects', project),
  ];
  if (busKey === null || projectKey === null) return false;
  const wrote = and(
    eq(runBuses.project, projectKey),
    gt(runBuses.writes, 0),
    gte(runBuses.ts, since),
    notInFuture(view, runBuses.ts),
    inArray(statusNow(view), [...SUCCEEDED]),
  );
  return (await selectRuns(view, { bus: busKey, where: wrote, limit: 1 })).length > 0;
}
