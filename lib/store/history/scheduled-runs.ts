import { and, eq } from 'drizzle-orm';
import { allowance, RECENT_RUNS } from '../../model/declarations/due-times';
import { allScheduled, type Scheduled } from '../../model/portfolio/scheduled';
import { lookUpNames, type Name } from '../rows/names';
import type { View } from '../tower/view';
import { durationOf, notInFuture, selectRuns, type RunRow } from './run-sql';

export interface ScheduledRuns extends Scheduled {
  /** The column of `runs` that holds `key`. */
  owner: 'project' | 'job';
  /** Null if it has never run. */
  key: number | null;
}

/** Every live project and job that has a schedule, with the key of its runs. */
export async function findScheduledRuns({ q, portfolio }: View): Promise<ScheduledRuns[]> {
  const scheduled = allScheduled(portfolio);
  const projects = await lookUpNames(
    q,
    'projects',
    scheduled.map(({ project }) => project),
  );
  const scopeOf = (project: string): number => projects.find(project) ?? 0;
  const names = scheduled.flatMap(({ project, job }): Name[] =>
    job === null ? [] : [[scopeOf(project), job]],
  );
  const jobs = await lookUpNames(q, 'jobs', names);
  return scheduled.map((one) =>
    one.job === null
      ? { ...one, owner: 'project', key: projects.find(one.project) ?? null }
      : { ...one, owner: 'job', key: jobs.find(one.job, scopeOf(one.project)) ?? null },
  );
}

/** Newest first. */
export async function recentRuns(
  view: View,
  { owner, key }: ScheduledRuns,
  limit = RECENT_RUNS,
): Promise<RunRow[]> {
  const { runs } = view.q.t;
  return key === null
    ? []
    : selectRuns(view, { where: and(eq(runs[owner], key), notInFuture(view, runs.ts)), limit });
}

export async function findAllowance(view: View, scheduled: ScheduledRuns): Promise<number> {
  return allowance(scheduled.grace, (await recentRuns(view, scheduled)).map(durationOf));
}
