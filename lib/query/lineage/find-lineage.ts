import { inArray } from 'drizzle-orm';
import { indexBy, uniqueBy } from '../../base/core/collections';
import { CodedError } from '../../base/core/errors';
import { OWN_PROJECT, SUCCEEDED } from '../../base/core/vocabulary';
import { caseSensitiveTypoNotice } from '../../base/text/nearest';
import { isSameName } from '../../base/text/unicode';
import { capitalise } from '../../base/text/words';
import { DAY } from '../../base/time/format';
import { JobGraph, jobId, type DatasetUse } from '../../model/graph/job-graph';
import { nameDatasets } from '../../model/graph/name-datasets';
import type { JobRef } from '../../model/shapes/common';
import { newestOfEach, statusNow, toJobRef, type RunRow } from '../../store/history/run-sql';
import { namesOf } from '../../store/rows/names';
import { READ } from '../../store/rows/run-io';
import type { View } from '../../store/tower/view';
import { loadTallies } from './load-tallies';

/** An edge stops being observed when its project's or job's latest run is this much newer than the edge's last use. */
export const OBSERVED_FOR = 30 * DAY;

export interface ObservedJobs {
  graph: JobGraph;
  /** The latest run of every job that has run, by `jobId`. */
  lastRuns: Map<string, RunRow>;
  lastSuccesses: Map<string, RunRow>;
}

export const NO_JOBS: ObservedJobs = {
  graph: new JobGraph([]),
  lastRuns: new Map(),
  lastSuccesses: new Map(),
};

/** Publishing a snapshot is no job of the portfolio. */
export async function findLastJobRuns(view: View): Promise<RunRow[]> {
  return (await newestOfEach(view, 'job')).filter(
    ({ project }) => project !== OWN_PROJECT || view.portfolio.projects.has(OWN_PROJECT),
  );
}

/** The jobs that have run, and the datasets that they read and write at present. */
export async function findLineage(view: View, lastRuns?: RunRow[]): Promise<ObservedJobs> {
  const { q } = view;
  const last = lastRuns ?? (await findLastJobRuns(view));
  const hasSucceeded = ({ status }: RunRow): boolean => SUCCEEDED.includes(status);
  const others = last.filter((run) => !hasSucceeded(run)).map(({ jobKey }) => jobKey);
  const successes = last
    .filter(hasSucceeded)
    .concat(
      others.length > 0
        ? await newestOfEach(view, 'job', inArray(statusNow(view), [...SUCCEEDED]), others)
        : [],
    );

  // Edges age by the last success, because a job that keeps failing early lists nothing, and still blocks its readers.
  const ageBy = new Map(
    [...last, ...successes].map((run): [number, [JobRef, number]] => [run.jobKey, [toJobRef(run), run.ts]]),
  );
  const tallies = (await loadTallies(view)).filter(
    ({ job, last: used }) => ageBy.has(job) && (ageBy.get(job)?.[1] ?? 0) - used < OBSERVED_FOR,
  );
  const { datasets } = q.t;
  const keys = new Set(tallies.map(({ dataset }) => dataset));
  const rows = keys.size > 0 ? await q.db.select().from(datasets).where(q.among(datasets.id, keys)) : [];
  const names = indexBy(rows, ({ id }) => id);
  const projectName = new Map(last.map(({ projectKey, project }) => [projectKey, project]));
  const busName = await namesOf(q, 'buses');

  const uses = tallies.flatMap(({ job, dataset, bus, role, runs, last: used }): DatasetUse[] => {
    const [ref, row] = [ageBy.get(job)?.[0], names.get(dataset)];
    // A prune may have removed the name since the tallies were read.
    if (!ref || (dataset !== 0 && !row)) return [];
    const key = {
      path: row?.name ?? null,
      bus: bus === 0 ? null : busName(bus),
      project: projectName.get(row?.scope ?? 0) ?? null,
    };
    return [{ job: ref, dataset: key, direction: role === READ ? 'read' : 'write', runs, last: used }];
  });
  const byJob = (runs: RunRow[]): Map<string, RunRow> => indexBy(runs, (run) => jobId(toJobRef(run)));
  return { graph: new JobGraph(nameDatasets(uses)), lastRuns: byJob(last), lastSuccesses: byJob(successes) };
}

/** Those that have run, and those that are only configured. */
export function allJobs({ portfolio }: View, { lastRuns }: ObservedJobs): JobRef[] {
  return uniqueBy([...lastRuns.values(), ...portfolio.jobs.all].map(toJobRef), jobId);
}

/** By its name, or by any name that its `matches` takes. */
export function findJob(view: View, observed: ObservedJobs, asked: JobRef): JobRef {
  const project = view.portfolio.projectId(asked.project_id);
  const name = view.portfolio.jobs.find(project, asked.job)?.job ?? asked.job;
  const jobs = allJobs(view, observed).filter(({ project_id }) => project_id === project);
  const found = jobs.find(({ job }) => job === name) ?? jobs.find(({ job }) => isSameName(job, name));
  if (found) return found;
  const typo = caseSensitiveTypoNotice(
    `job of ${project}`,
    name,
    jobs.map(({ job }) => job),
  );
  throw new CodedError('not-found', typo ? capitalise(typo) : `No job of ${project} is named "${name}".`);
}
