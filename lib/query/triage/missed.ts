import { indexBy } from '../../base/core/collections';
import { withZone } from '../../base/text/words';
import { formatAgo } from '../../base/time/format';
import { formatWallClock } from '../../base/time/zones';
import { allowance, firstMissed, missedAt, RECENT_RUNS } from '../../model/declarations/due-times';
import { jobInWords } from '../../model/graph/job-graph';
import { durationOf, newestOfEach, noLaterThanSeen, type RunRow } from '../../store/history/run-sql';
import { findScheduledRuns, recentRuns, type ScheduledRuns } from '../../store/history/scheduled-runs';
import type { View } from '../../store/tower/view';
import { NO_DETAILS, type Trouble } from './trouble';

const MAX_SKIPS_SEARCHED = 3000;

interface Scheduled extends ScheduledRuns {
  newest: RunRow | null;
}

/** The missed due time, and the last run before it. */
interface Miss {
  due: number;
  last: RunRow | null;
}

/** `lastRuns` has the latest run of each project. */
export async function findMissed(view: View, lastRuns: ReadonlyMap<string, RunRow>): Promise<Trouble[]> {
  const all = await findScheduledRuns(view);
  const jobKeys = all.flatMap(({ owner, key }) => (owner === 'job' ? (key ?? []) : []));
  const jobRuns = jobKeys.length > 0 ? await newestOfEach(view, 'job', undefined, jobKeys) : [];
  const byJob = indexBy(jobRuns, ({ jobKey }) => jobKey);
  const missed: Trouble[] = [];
  for (const one of all) {
    const newest = one.owner === 'job' ? byJob.get(one.key ?? 0) : lastRuns.get(one.project);
    const scheduled = { ...one, newest: newest ?? null };
    const miss = isPlainlyOnTime(view, scheduled) ? null : await findMiss(view, scheduled);
    if (miss) missed.push(describeMiss(view, scheduled, miss));
  }
  return missed;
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
async function findMiss(view: View, scheduled: Scheduled): Promise<Miss | null> {
  const { schedule, grace, newest } = scheduled;
  let found = await recentRuns(view, scheduled);
  if (found.length === RECENT_RUNS && found.every(({ status }) => status === 'skipped'))
    found = await recentRuns(view, scheduled, MAX_SKIPS_SEARCHED);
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
  const who = jobInWords({ project_id: project, job: job ?? project });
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
    detail: `Due since ${local(since)} ${timezone}; ${last?.ts ? `last ran ${formatAgo(last.ts, view.now)}` : lastRun}. Schedule: ${withZone(words, timezone)}.`,
    since,
  };
}
