import { DAY, HOUR, MINUTE } from './clock';
import type { DemoProject } from './projects';

export type Timed = Pick<DemoProject, 'timing'>;

const HISTORY = 28 * DAY;

/**
 * Schedules are computed backwards from `now`, so that every project has just run. No healthy project then counts as
 * missed for about four hours, although nothing runs after the files are written.
 */
function latestTurn({ timing }: Timed, now: number): number {
  return now - (now % (5 * MINUTE)) - timing.minutesAgo * MINUTE;
}

/** The scheduled start times, oldest first. */
export function turnsOf(project: Timed, now: number): number[] {
  const period = project.timing.everyHours * HOUR;
  const count = HISTORY / period;
  const latest = latestTurn(project, now);
  return Array.from({ length: count }, (_, turn) => latest - (count - 1 - turn) * period);
}

export function cronOf(project: Timed, now: number): string {
  const { everyHours } = project.timing;
  const latest = new Date(latestTurn(project, now));
  const firstHour = latest.getUTCHours() % everyHours;
  const hours = everyHours === 24 ? firstHour : `${firstHour}-23/${everyHours}`;
  return `${latest.getUTCMinutes()} ${hours} * * *`;
}
