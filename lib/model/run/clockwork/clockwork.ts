import { lowerBound } from '../../../base/core/collections';
import { plural, uncapitalise } from '../../../base/text/words';
import { DAY, HOUR, MINUTE } from '../../../base/time/format';
import { toWallClocks } from '../../../base/time/zones';
import { firstDueAfter, leeway } from '../../declarations/due-times';
import { scheduleOf, type Schedule } from '../../declarations/schedule';
import { countOnGrid, fitGrid, jitterOf, PERIODS } from './grid';
import { findInterval } from './interval';
import { patternsOn, type Pattern } from './pattern';

/** No pattern is believed on fewer runs. */
export const FEWEST_RUNS = 5;
/** Long enough to show each weekday five times. */
export const USUAL_HISTORY = 35 * DAY;
const SINCE_A_CHANGE = 14 * DAY;
/** A job that has had gaps before may leave out this many due times in a row without being quiet. */
const MAX_PATIENCE = 3;
/** A run may be this early or late, by jitter and by a change of the clocks that the history does not show. */
const MAX_SHIFT = 1.5 * HOUR;

/** The schedule that a job's runs have followed. */
export interface Clockwork {
  schedule: Schedule;
  /** Such as "at 02:00, every day" or "every 90 minutes". */
  words: string;
  /** Set if cron cannot state the interval. `schedule` is then hourly, and this grace, in whole hours, spans a gap. */
  grace: number | null;
  /** How many of its due times had a run. */
  met: number;
  /** The due time at which the job should run again, after any gap that is usual for it. */
  due: number;
  /** The latest time at which the run for that due time would begin. */
  expectedBy: number;
}

/**
 * Null for runs that are irregular, or too few to tell. `starts` are in rising order, and `lastSeen` is the end of the
 * last run. The clock is that of `zone`, or UTC if that fits better.
 */
export function findClockwork(starts: readonly number[], lastSeen: number, zone: string): Clockwork | null {
  const local = toWallClocks(starts, zone);
  const isShifted = new Set(local.map((wall, at) => wall - (starts[at] ?? 0))).size > 1;
  const [inZone, inUtc] = [findPattern(local), isShifted ? findPattern(starts) : null];
  const isUtc = inUtc && (!inZone || inUtc.met - inUtc.faults > inZone.met - inZone.faults);
  const [pattern, timezone] = isUtc ? [inUtc, 'UTC'] : [inZone, zone];
  if (!pattern) return atInterval(starts, zone);
  const [schedule, proven] = [pattern.expressions, pattern.proven].map((expressions) =>
    scheduleOf({ schedule: expressions }, timezone),
  );
  if (!schedule || !proven) return null;

  let due = firstDueAfter(proven, MAX_SHIFT, lastSeen);
  for (let left = Math.min(pattern.longestGap, MAX_PATIENCE); left > 0 && due !== null; left--)
    due = proven.next(due);
  if (due === null) return null;
  const { interval, expressions, met } = pattern;
  const words = interval !== null && expressions.length > 1 ? every(interval) : uncapitalise(schedule.words);
  return { schedule, words, grace: null, met, due, expectedBy: due + leeway(proven, due, MAX_SHIFT) };
}

function atInterval(starts: readonly number[], zone: string): Clockwork | null {
  const interval = findInterval(starts, zone);
  const schedule = scheduleOf({ schedule: 'hourly' }, zone);
  if (!interval || !schedule) return null;
  const { period, runs, longestGap, due } = interval;
  const grace = Math.ceil((longestGap + jitterOf(period)) / HOUR) * HOUR;
  return {
    schedule,
    words: every(period),
    grace,
    met: runs,
    due,
    expectedBy: due + Math.min(period / 2, MAX_SHIFT),
  };
}

function every(period: number): string {
  const [unit, name] =
    period % DAY === 0 ? [DAY, 'day'] : period % HOUR === 0 ? [HOUR, 'hour'] : [MINUTE, 'minute'];
  return `every ${period === unit ? name : plural(period / unit, name)}`;
}

/** Tries the whole history, and then the later part of it, since a job may have been paused or moved. */
function findPattern(starts: readonly number[]): Pattern | null {
  const cutAt = (span: number): number => lowerBound(starts, (starts.at(-1) ?? 0) - span);
  const [usual, changed] = [cutAt(USUAL_HISTORY), cutAt(SINCE_A_CHANGE)];
  return (
    bestPattern(starts) ??
    (usual > 0 ? bestPattern(starts.slice(usual)) : null) ??
    (changed > usual ? bestPattern(starts.slice(changed), starts.slice(usual, changed)) : null)
  );
}

/** If the `earlier` runs kept the same times, the job was not moved, and its last two weeks were regular by luck. */
function bestPattern(starts: readonly number[], earlier: readonly number[] = []): Pattern | null {
  if (starts.length < FEWEST_RUNS) return null;
  let best: Pattern | null = null;
  let explained = 0;
  for (const period of PERIODS) {
    const grid = fitGrid(starts, period);
    // A finer grid is worth trying only if it tells more runs apart.
    if (!grid || grid.hits.length <= explained) continue;
    explained = grid.hits.length;
    if (earlier.length > 0 && 2 * countOnGrid(grid, earlier) > earlier.length) return best;
    for (const pattern of patternsOn(grid)) if (!best || pattern.faults < best.faults) best = pattern;
    if (best?.faults === 0) break;
  }
  return best;
}
