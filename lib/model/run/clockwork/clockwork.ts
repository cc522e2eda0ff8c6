import { lowerBound } from '../../../base/core/collections';
import { DAY, HOUR } from '../../../base/time/format';
import { toWallClocks } from '../../../base/time/zones';
import { firstDueAfter, leeway } from '../../declarations/due-times';
import { scheduleOf, type Schedule } from '../../declarations/schedule';
import { countOnGrid, fitGrid, PERIODS } from './grid';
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
  if (!pattern) return null;
  const [schedule, proven] = [pattern.expressions, pattern.proven].map((expressions) =>
    scheduleOf({ schedule: expressions }, timezone),
  );
  if (!schedule || !proven) return null;

  let due = firstDueAfter(proven, MAX_SHIFT, lastSeen);
  for (let left = Math.min(pattern.longestGap, MAX_PATIENCE); left > 0 && due !== null; left--)
    due = proven.next(due);
  return due === null
    ? null
    : { schedule, met: pattern.met, due, expectedBy: due + leeway(proven, due, MAX_SHIFT) };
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
