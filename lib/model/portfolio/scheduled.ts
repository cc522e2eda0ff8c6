import { jobSchedule, scheduleOf, type Schedule } from '../declarations/schedule';
import type { Portfolio } from './portfolio';

/** A project, or one job of it, that has a schedule of its own. */
export interface Scheduled {
  project: string;
  /** Null for a project's schedule. */
  job: string | null;
  schedule: Schedule;
  grace: number;
}

/** The projects, and then the jobs. Retired projects are left out. */
export function allScheduled(portfolio: Portfolio): Scheduled[] {
  const { grace, timezone } = portfolio.config;
  return [
    ...[...portfolio.projects].map(([project, row]) => ({
      project,
      job: null,
      schedule: scheduleOf(row, timezone),
      grace,
    })),
    ...portfolio.jobs.all.map((entry) => ({
      project: entry.project,
      job: entry.job,
      schedule: jobSchedule(portfolio, entry),
      grace: entry.grace ?? grace,
    })),
  ].flatMap(({ schedule, ...rest }) =>
    schedule && portfolio.isLive(rest.project) ? { ...rest, schedule } : [],
  );
}
