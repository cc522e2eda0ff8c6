import { indexBy } from '../../base/core/collections';
import { compareJobs, jobId } from '../../model/graph/job-graph';
import type { JobRef } from '../../model/shapes/common';
import type { JobState } from '../../model/shapes/jobs';
import { findLiveFailingJobs } from '../../store/history/failing-jobs';
import { newestOfEach, toJobRef, toRef } from '../../store/history/run-sql';
import type { View } from '../../store/tower/view';
import { allJobs, type ObservedJobs } from '../lineage/find-lineage';
import { findMissed } from '../triage/missed';

/** Every job with its open trouble, by project and name. A project's missed run counts for its job, if it has only one. */
export async function findJobStates(view: View, observed: ObservedJobs): Promise<JobState[]> {
  const jobs = allJobs(view, observed).sort(compareJobs);
  const projectRuns = indexBy(await newestOfEach(view, 'project'), ({ project }) => project);
  const troubles = new Map<string, JobState['trouble']>();
  for (const { project, job } of await findMissed(view, projectRuns)) {
    const late: JobRef[] =
      job === null
        ? jobs.filter(({ project_id }) => project_id === project)
        : [{ project_id: project ?? '', job }];
    if (late[0] && late.length === 1) troubles.set(jobId(late[0]), 'missed');
  }
  for (const { run, kind } of await findLiveFailingJobs(view)) troubles.set(jobId(toJobRef(run)), kind);
  return jobs.map((job) => {
    const last = observed.lastRuns.get(jobId(job));
    return { ...job, trouble: troubles.get(jobId(job)) ?? null, last_run: last ? toRef(last) : null };
  });
}
