import { percentile } from '../../base/core/statistics';
import type { Schedule } from './schedule';

/** The usual duration is taken from this many runs. */
export const RECENT_RUNS = 100;

/** How long after a due time its run may stay unseen. Many producers write their record only when the run ends. */
export function allowance(grace: number, recentDurations: readonly (number | null)[]): number {
  const known = recentDurations.filter((duration) => duration !== null);
  return grace + (percentile(known, 95) ?? 0);
}

/** How long before a due time a run may begin and still count for it. */
export function leeway(schedule: Schedule, due: number, grace: number): number {
  return Math.min(grace, (due - (schedule.latest(due - 1) ?? 0)) / 2);
}

/** The latest due time before `limit`. Null if a run began for that due time or later. */
export function missedAt(
  schedule: Schedule,
  limit: number,
  grace: number,
  lastStart: number | null,
): number | null {
  if (lastStart !== null && lastStart >= limit) return null;
  const due = schedule.latest(limit - 1);
  return due === null || (lastStart !== null && lastStart >= due - leeway(schedule, due, grace)) ? null : due;
}

/** The first due time that was missed after a run began at `lastStart`, given that `due` was missed. */
export function firstMissed(schedule: Schedule, grace: number, lastStart: number, due: number): number {
  return Math.min(due, firstDueAfter(schedule, grace, lastStart) ?? due);
}

/** The first due time that a run which began at `start` does not count for. */
export function firstDueAfter(schedule: Schedule, grace: number, start: number): number | null {
  const next = schedule.next(start);
  return next !== null && start >= next - leeway(schedule, next, grace) ? schedule.next(next) : next;
}
