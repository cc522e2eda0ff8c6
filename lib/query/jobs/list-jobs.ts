import { groupBy } from '../../base/core/collections';
import { percentile } from '../../base/core/statistics';
import { SUCCEEDED } from '../../base/core/vocabulary';
import { isoOrNull } from '../../base/time/format';
import type { TimeOptions } from '../../base/time/moment';
import { jobSchedule, scheduleOf } from '../../model/declarations/schedule';
import { jobId } from '../../model/graph/job-graph';
import type { JobRef } from '../../model/shapes/common';
import type { Job, JobList, JobState, ScheduleView } from '../../model/shapes/jobs';
import { FAILED_OR_LOST } from '../../store/history/failing-jobs';
import { durationOf, latestOfJobs, STRIP_RUNS, toRef } from '../../store/history/run-sql';
import type { Tower } from '../../store/tower/tower';
import { viewOf, type View } from '../../store/tower/view';
import { findLineage, type ObservedJobs } from '../lineage/find-lineage';
import { findJobStates } from './job-states';

export async function listJobs(
  tower: Tower,
  query: TimeOptions & { project_id?: string | undefined } = {},
): Promise<JobList> {
  const view = viewOf(tower, query);
  const observed = await findLineage(view);
  const project = query.project_id && view.portfolio.projectId(query.project_id);
  const states = (await findJobStates(view, observed)).filter(
    ({ project_id }) => !project || project_id === project,
  );
  return { jobs: await describeJobs(view, states, observed) };
}

export async function describeJobs(
  view: View,
  states: JobState[],
  { lastRuns, lastSuccesses }: ObservedJobs,
): Promise<Job[]> {
  const keys = states.flatMap((state) => lastRuns.get(jobId(state))?.jobKey ?? []);
  const recent = groupBy(await latestOfJobs(view, keys, STRIP_RUNS), ({ jobKey }) => jobKey);
  return states.map((state) => {
    const runs = recent.get(lastRuns.get(jobId(state))?.jobKey ?? 0) ?? [];
    const successes = runs.filter(({ status }) => SUCCEEDED.includes(status));
    const decided = successes.length + runs.filter(({ status }) => FAILED_OR_LOST.includes(status)).length;
    const success = lastSuccesses.get(jobId(state));
    return {
      ...state,
      owner: view.portfolio.projects.get(state.project_id)?.owner ?? null,
      schedule: describeSchedule(view, state),
      last_success: success ? toRef(success) : null,
      last_runs: runs.toReversed().map(toRef),
      success_rate: decided > 0 ? successes.length / decided : null,
      median_duration_ms: percentile(
        successes.flatMap((run) => durationOf(run) ?? []),
        50,
      ),
    };
  });
}

function describeSchedule({ portfolio, now }: View, { project_id, job }: JobRef): ScheduleView | null {
  const [settings, project] = [portfolio.jobs.find(project_id, job), portfolio.projects.get(project_id)];
  const own = settings && jobSchedule(portfolio, settings);
  const schedule = own ?? (project && scheduleOf(project, portfolio.config.timezone));
  if (!schedule) return null;
  const { expressions, words, timezone } = schedule;
  return {
    of: own ? 'job' : 'project',
    expressions: [...expressions],
    words,
    timezone,
    next_due: isoOrNull(schedule.next(now)),
  };
}
