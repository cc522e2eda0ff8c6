import { and, eq } from 'drizzle-orm';
import { DateTime } from 'luxon';
import { formatAgo } from '../../base/time/format';
import { allowance, firstMissed, missedAt, RECENT_RUNS } from '../../model/declarations/due-times';
import { isLive } from '../../model/declarations/project';
import { scheduleOf, type Schedule } from '../../model/declarations/schedule';
import {
  durationOf,
  noLaterThanSeen,
  notInFuture,
  selectRuns,
  type RunRow,
} from '../../store/history/run-sql';
import type { View } from '../../store/tower/view';
import { NO_DETAILS, type Trouble } from './trouble';

const MAX_SKIPS_SEARCHED = 3000;

export async function findMissed(view: View, lastRuns: ReadonlyMap<string, RunRow>): Promise<Trouble[]> {
  const { portfolio, now } = view;
  const { grace } = portfolio.config;
  const missed: Trouble[] = [];
  for (const project of portfolio.projects.values()) {
    const schedule = isLive(project.lifecycle) ? scheduleOf(project, portfolio.config.timezone) : null;
    const newest = lastRuns.get(project.project_id) ?? null;
    // Most projects have plainly run on time, and need no query.
    const isOnTime =
      schedule &&
      newest?.status !== 'skipped' &&
      missedAt(schedule, now - grace, grace, newest && startOf(view, newest)) === null;
    const miss = schedule && !isOnTime ? await findMiss(view, schedule, newest) : null;
    if (!schedule || !miss) continue;
    const { due, last } = miss;

    const zone = project.timezone ?? portfolio.config.timezone;
    const local = (time: number): string => DateTime.fromMillis(time, { zone }).toFormat('yyyy-MM-dd HH:mm');
    const lastRun = last?.ts
      ? `its last run${last.id === newest?.id || newest?.status !== 'skipped' ? '' : ' before that'} began ${local(last.ts)}, ${formatAgo(last.ts, now)}`
      : 'it has never run';
    const since = last?.ts ? firstMissed(schedule, grace, startOf(view, last), due) : due;
    missed.push({
      ...NO_DETAILS,
      kind: 'missed',
      project: project.project_id,
      run: last,
      summary: `${project.project_id} was due at ${local(due)} ${zone} (${project.schedule}) and has not begun; ${lastRun}.`,
      detail: `Due since ${local(since)} ${zone}; ${last?.ts ? `last ran ${formatAgo(last.ts, now)}` : lastRun}.`,
      since,
    });
  }
  return missed;
}

const startOf = (view: View, run: RunRow): number => noLaterThanSeen(view, run, run.ts);

/**
 * The missed due time, and the last run before it. A skipped run satisfies its own due time, but does not make up for
 * one that was missed before it.
 */
async function findMiss(
  view: View,
  schedule: Schedule,
  newest: RunRow | null,
): Promise<{ due: number; last: RunRow | null } | null> {
  const { grace } = view.portfolio.config;
  const { project, ts } = view.q.t.runs;
  const latest = async (limit: number): Promise<RunRow[]> =>
    newest
      ? selectRuns(view, { where: and(eq(project, newest.projectKey), notInFuture(view, ts)), limit })
      : [];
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
