import { indexBy } from '../../base/core/collections';
import { toIso } from '../../base/time/format';
import { compareJobs, jobId } from '../../model/graph/job-graph';
import { jobGoneQuiet } from '../../model/rules/each/job-gone-quiet';
import { severityOf, unexpired, waiverFor } from '../../model/rules/settings';
import type { JobRef } from '../../model/shapes/common';
import type { JobState } from '../../model/shapes/jobs';
import { findLiveFailingJobs } from '../../store/history/failing-jobs';
import { newestOfEach, toJobRef, toRef, type RunRow } from '../../store/history/run-sql';
import type { View } from '../../store/tower/view';
import { findQuietJobs } from '../findings/quiet-jobs';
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
  const quiet = await findQuiet(view, projectRuns);
  return jobs.map((job) => {
    const last = observed.lastRuns.get(jobId(job));
    return {
      ...job,
      trouble: troubles.get(jobId(job)) ?? null,
      quiet: quiet.get(jobId(job)) ?? null,
      last_run: last ? toRef(last) : null,
    };
  });
}

/** By `jobId`. Whoever turns the rule off, or waives it, has said that the silence is fine. */
async function findQuiet(
  view: View,
  projectRuns: ReadonlyMap<string, RunRow>,
): Promise<Map<string, JobState['quiet']>> {
  const { portfolio, now } = view;
  const found = new Map<string, JobState['quiet']>();
  if (severityOf(jobGoneQuiet, portfolio) === null) return found;
  for (const { project, job, clockwork } of await findQuietJobs(view, projectRuns)) {
    if (unexpired(waiverFor(jobGoneQuiet, { project, bus: null }, portfolio), now)) continue;
    const { schedule, words, grace, due } = clockwork;
    found.set(jobId({ project_id: project, job }), {
      since: toIso(due),
      words,
      suggested_schedule: {
        expressions: [...schedule.expressions],
        timezone: schedule.timezone,
        grace_ms: grace,
      },
    });
  }
  return found;
}
