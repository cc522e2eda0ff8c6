import { and, eq, type SQL } from 'drizzle-orm';
import { indexBy } from '../../base/core/collections';
import { formatAgo } from '../../base/time/format';
import { formatWallClock } from '../../base/time/zones';
import { allowance, firstMissed, missedAt, RECENT_RUNS } from '../../model/declarations/due-times';
import { jobSchedule, scheduleOf, type Schedule } from '../../model/declarations/schedule';
import {
  durationOf,
  newestOfEach,
  noLaterThanSeen,
  notInFuture,
  selectRuns,
  type RunRow,
} from '../../store/history/run-sql';
import { lookUpJobs } from '../../store/rows/names';
import type { View } from '../../store/tower/view';
import { NO_DETAILS, type Trouble } from './trouble';

const MAX_SKIPS_SEARCHED = 3000;

/** A project, or one job of it, that has a schedule. */
interface Scheduled {
  project: string;
  job: string | null;
  schedule: Schedule;
  grace: number;
  newest: RunRow | null;
}

/** The missed due time, and the last run before it. */
interface Miss {
  due: number;
  last: RunRow | null;
}

/** `lastRuns` has the latest run of each project. */
export async function findMissed(view: View, lastRuns: ReadonlyMap<string, RunRow>): Promise<Trouble[]> {
  const missed: Trouble[] = [];
  for (const scheduled of [...scheduledProjects(view, lastRuns), ...(await scheduledJobs(view))]) {
    if (!view.portfolio.isLive(scheduled.project) || isPlainlyOnTime(view, scheduled)) continue;
    const miss = await findMiss(view, scheduled);
    if (miss) missed.push(describeMiss(view, scheduled, miss));
  }
  return missed;
}

function scheduledProjects({ portfolio }: View, lastRuns: ReadonlyMap<string, RunRow>): Scheduled[] {
  const { grace, timezone } = portfolio.config;
  return [...portfolio.projects].flatMap(([project, row]) => {
    const schedule = scheduleOf(row, timezone);
    return schedule ? { project, job: null, schedule, grace, newest: lastRuns.get(project) ?? null } : [];
  });
}

async function scheduledJobs(view: View): Promise<Scheduled[]> {
  const { portfolio } = view;
  const jobs = portfolio.jobs.all.flatMap((entry) => {
    const { project, job, grace = portfolio.config.grace } = entry;
    const schedule = jobSchedule(portfolio, entry);
    return schedule ? { project, job, schedule, grace } : [];
  });
  if (jobs.length === 0) return [];
  const keys = await lookUpJobs(view.q, jobs);
  const runs = await newestOfEach(
    view,
    'job',
    undefined,
    keys.flatMap((key) => key ?? []),
  );
  const newest = indexBy(runs, ({ jobKey }) => jobKey);
  return jobs.map((job, at) => ({ ...job, newest: newest.get(keys[at] ?? 0) ?? null }));
}

const startOf = (view: View, run: RunRow): number => noLaterThanSeen(view, run, run.ts);

/** Most are, and need no query. */
function isPlainlyOnTime(view: View, { schedule, grace, newest }: Scheduled): boolean {
  return (
    newest?.status !== 'skipped' &&
    missedAt(schedule, view.now - grace, grace, newest && startOf(view, newest)) === null
  );
}

/** A skipped run satisfies its own due time, but does not make up for one that was missed before it. */
async function findMiss(view: View, { job, schedule, grace, newest }: Scheduled): Promise<Miss | null> {
  const { runs } = view.q.t;
  const own = ({ projectKey, jobKey }: RunRow): SQL =>
    job === null ? eq(runs.project, projectKey) : eq(runs.job, jobKey);
  const latest = async (limit: number): Promise<RunRow[]> =>
    newest ? selectRuns(view, { where: and(own(newest), notInFuture(view, runs.ts)), limit }) : [];
  let found = await latest(RECENT_RUNS);
  if (found.length === RECENT_RUNS && found.every(({ status }) => status === 'skipped'))
    found = await latest(MAX_SKIPS_SEARCHED);
  const recent = found.sort((a, b) => startOf(view, b) - startOf(view, a));
  const allowed = allowance(grace, recent.slice(0, RECENT_RUNS).map(durationOf));

  let until = view.now;
  for (const last of recent.length > 0 ? recent : [newest]) {
    const due = missedAt(schedule, until - allowed, grace, last && startOf(view, last));
    if (due !== null) return { due, last };
    if (last?.status !== 'skipped') break;
    until = startOf(view, last);
  }
  return null;
}

function describeMiss(
  view: View,
  { project, job, schedule, grace, newest }: Scheduled,
  { due, last }: Miss,
): Trouble {
  const { timezone, expressions, words } = schedule;
  const local = (time: number): string => formatWallClock(time, timezone);
  const who = job === null || job === project ? project : `${job} of ${project}`;
  const isBeforeSkips = last?.id !== newest?.id && newest?.status === 'skipped';
  const lastRun = last?.ts
    ? `its last run${isBeforeSkips ? ' before that' : ''} began ${local(last.ts)}, ${formatAgo(last.ts, view.now)}`
    : 'it has never run';
  const since = last?.ts ? firstMissed(schedule, grace, startOf(view, last), due) : due;
  return {
    ...NO_DETAILS,
    kind: 'missed',
    project,
    job,
    run: last,
    summary: `${who} was due at ${local(due)} ${timezone} (${expressions.join('; ')}) and has not begun; ${lastRun}. Schedule: ${words}.`,
    detail: `Due since ${local(since)} ${timezone}; ${last?.ts ? `last ran ${formatAgo(last.ts, view.now)}` : lastRun}.`,
    since,
  };
}
