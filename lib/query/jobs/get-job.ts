import { and, count, eq } from 'drizzle-orm';
import { indexBy, uniqueBy } from '../../base/core/collections';
import type { Status } from '../../base/core/vocabulary';
import { shownPath } from '../../base/files/paths';
import { withoutValues } from '../../base/text/secrets';
import { isoOrNull } from '../../base/time/format';
import { describeWindow, windowStart, type TimeOptions } from '../../base/time/moment';
import { compareJobs, jobId, type JobEdge } from '../../model/graph/job-graph';
import { factsOfPointers } from '../../model/run/dataset-facts';
import { datasetOf } from '../../model/run/datasets';
import type { JobRef } from '../../model/shapes/common';
import type { Job, JobDataset, JobDetail, JobState } from '../../model/shapes/jobs';
import {
  between,
  countByStatus,
  selectRuns,
  statusNow,
  toRef,
  type RunRow,
} from '../../store/history/run-sql';
import { readRuns } from '../../store/history/to-run';
import type { Tower } from '../../store/tower/tower';
import { viewOf, type View } from '../../store/tower/view';
import { findJob, findLineage } from '../lineage/find-lineage';
import { findJobStates } from './job-states';
import { describeJobs } from './list-jobs';

const WINDOW_RUNS = 500;
/** Besides the last success. Their records are parsed for the latest file of each dataset. */
const RUNS_READ = 5;

export async function getJob(tower: Tower, query: TimeOptions & JobRef): Promise<JobDetail> {
  const view = viewOf(tower, query);
  const observed = await findLineage(view);
  const { graph, lastRuns, lastSuccesses } = observed;
  const job = findJob(view, observed, query);
  const id = jobId(job);
  const states = indexBy(await findJobStates(view, observed), jobId);
  const [summary] = (await describeJobs(view, [states.get(id) as JobState], observed)) as [Job];

  const { runs } = view.q.t;
  const ofJob = eq(runs.job, lastRuns.get(id)?.jobKey ?? 0);
  const inWindow = and(ofJob, between(view, runs.ts, windowStart(view)));
  const status = statusNow(view);
  const counts: { status: Status; runs: number }[] = await view.q.db
    .select({ status, runs: count() })
    .from(runs)
    .where(inWindow)
    .groupBy(status);

  const success = lastSuccesses.get(id);
  const recent = await selectRuns(view, { where: ofJob, limit: RUNS_READ });
  const latestOf = await latestUses(view, success ? [...recent, success] : recent);
  const datasets = (direction: JobEdge['direction']): JobDataset[] =>
    graph.edgesOf(job, direction).map((edge) => {
      const others = graph
        .usesOf(edge.dataset, direction === 'read' ? 'write' : 'read')
        .map((use) => use.job);
      return {
        name: edge.dataset.name,
        bus: edge.dataset.bus,
        run_count: edge.runs,
        last_used: isoOrNull(edge.last),
        ...latestOf(edge),
        jobs: uniqueBy(others, jobId).filter((other) => jobId(other) !== id),
      };
    });
  const [inputs, outputs] = [datasets('read'), datasets('write')];
  const neighbours = (used: JobDataset[]): JobState[] =>
    uniqueBy(
      used.flatMap(({ jobs }) => jobs),
      jobId,
    )
      .sort(compareJobs)
      .flatMap((other) => states.get(jobId(other)) ?? []);
  return {
    ...summary,
    window: describeWindow(view),
    runs: countByStatus(counts),
    window_runs: (await selectRuns(view, { where: inWindow, limit: WINDOW_RUNS })).reverse().map(toRef),
    inputs,
    outputs,
    upstream: neighbours(inputs),
    downstream: neighbours(outputs),
    affected_jobs: graph.downstream([job]).filter(({ project_id }) => view.portfolio.isLive(project_id)),
  };
}

type Latest = Pick<JobDataset, 'latest' | 'facts'>;

/** `rows` are newest first. */
async function latestUses(view: View, rows: RunRow[]): Promise<(edge: JobEdge) => Latest> {
  const full = await readRuns(view, rows);
  const found = new Map<string, Latest>();
  const keyOf = (direction: string, { path, bus }: { path: string | null; bus: string | null }): string =>
    `${direction} ${path ?? `\0${bus}`}`;
  for (const run of rows.flatMap(({ uid }) => full.get(uid) ?? [])) {
    const factsOf = factsOfPointers(run);
    for (const pointer of run.reads.concat(run.writes)) {
      const dataset = datasetOf(pointer, run, view.portfolio);
      if (!dataset) continue;
      const newer = found.get(keyOf(pointer.direction, dataset));
      found.set(keyOf(pointer.direction, dataset), {
        latest:
          newer?.latest ?? (pointer.pathKey === null ? pointer.written.itemId : shownPath(pointer.pathKey)),
        facts: newer?.facts ?? withoutValues(factsOf(pointer), run.details.secrets ?? []),
      });
    }
  }
  return ({ direction, dataset }) => found.get(keyOf(direction, dataset)) ?? { latest: null, facts: null };
}
