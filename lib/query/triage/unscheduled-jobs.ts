import { sql } from 'drizzle-orm';
import { scheduleOf } from '../../model/declarations/schedule';
import { compareJobs } from '../../model/graph/job-graph';
import type { JobRef } from '../../model/shapes/common';
import { toJobRef, type RunRow } from '../../store/history/run-sql';
import type { View } from '../../store/tower/view';

/**
 * The live jobs that no schedule covers: neither their own nor their project's. A job that runs inside a parent run is
 * left to its parent, and a job of `listed` to its project.
 */
export async function findUnscheduledJobs(
  view: View,
  lastRuns: readonly RunRow[],
  listed: readonly string[],
): Promise<JobRef[]> {
  const { q, portfolio } = view;
  const covered = new Set(listed);
  const unscheduled = lastRuns.filter(({ project, job }) => {
    const row = portfolio.projects.get(project);
    return (
      portfolio.isLive(project) &&
      !covered.has(project) &&
      !(row && scheduleOf(row, portfolio.config.timezone)) &&
      !portfolio.jobs.find(project, job)?.schedule?.length
    );
  });
  if (unscheduled.length === 0) return [];
  const children = await q.rows<{ id: number }>(sql`
    select r.id from runs r
    where ${q.among(
      sql`r.id`,
      unscheduled.map(({ id }) => id),
    )} and exists (select 1 from runs p where p.run_key = r.parent)`);
  const ids = new Set(children.map(({ id }) => id));
  return unscheduled
    .filter(({ id }) => !ids.has(id))
    .map(toJobRef)
    .sort(compareJobs);
}
