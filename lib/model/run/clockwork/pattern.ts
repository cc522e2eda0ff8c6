import { unique } from '../../../base/core/collections';
import { DAY, floorTo, HOUR } from '../../../base/time/format';
import { range, stretchesOf } from '../../declarations/calendar/calendar';
import { cronExpressions } from './cron-text';
import { dayRulesFor, EVERY_DAY, onWeekdays, weekdayOf, WORKING_DAYS, type DayRule } from './day-rules';
import type { Grid } from './grid';

const FOUR_WEEKS = 27 * DAY;
/** In a shorter history, hours without a run look the same as an outage. */
const SHOWS_HOURS = 4 * DAY;
const MAX_EXPRESSIONS = 4;

/** The times of a grid at which a job runs. */
export interface Pattern {
  expressions: string[];
  /** Without the hours and the weekend days that the history is too short to show. */
  proven: string[];
  /** Set if the job runs at this interval around the clock. */
  interval: number | null;
  /** How many due times had a run. */
  met: number;
  /** The due times without a run, and the runs without a due time. */
  faults: number;
  /** The most due times in a row that had no run. */
  longestGap: number;
}

/** Every pattern on the grid that the runs have followed closely, and for long enough. The simplest comes first. */
export function patternsOn(grid: Grid): Pattern[] {
  const { hits, period, phase, strays } = grid;
  const [first = 0, last = 0] = [hits[0], hits.at(-1)];
  const days = unique(hits.map((hit) => floorTo(hit, DAY)));
  const isHit = new Set(hits);
  const isInHistory = (time: number): boolean => first <= time && time <= last;
  const isUsual = (time: number): boolean => {
    const chances = days.map((day) => day + time).filter(isInHistory);
    return 2 * chances.filter((chance) => isHit.has(chance)).length > chances.length;
  };
  const times = range(phase, DAY - 1, period).filter((time) => last - first < SHOWS_HOURS || isUsual(time));
  const allDays = range(floorTo(first, DAY), last, DAY);

  return dayRulesFor(days).flatMap((rule) => {
    const dueDays = allDays.filter((day) => rule.matches(day));
    if ((dueDays.length - 2) * times.length > 2 * hits.length) return [];
    const dues = dueDays.flatMap((day) => times.map((time) => day + time)).filter(isInHistory);
    const metDues = dues.filter((due) => isHit.has(due));
    const met = metDues.length;
    const gaps = gapsOf(dues.map((due) => isHit.has(due)));
    const [missed, extra] = [dues.length - met, strays.length + hits.length - met];
    const expressions = cronExpressions(times, rule.fields);
    // One manual run may fall on the usual time of day by chance.
    const lapses = gaps.length + Math.max(0, days.filter((day) => !rule.matches(day)).length - 1);
    const isClose = lapses <= met / 10 && missed <= met / 3 && extra <= Math.max(2, met / 4);
    const span = (metDues.at(-1) ?? 0) - (metDues[0] ?? 0);
    if (!isClose || !isEnough(met, span, times.length, rule) || expressions.length > MAX_EXPRESSIONS)
      return [];

    const seenTimes =
      last - first < DAY ? times.filter((time) => hits.some((hit) => hit % DAY === time)) : times;
    const seenDays =
      rule === EVERY_DAY ? onWeekdays(unique([...WORKING_DAYS, ...days.map(weekdayOf)]).sort()) : rule;
    const proven = cronExpressions(seenTimes, seenDays.fields);
    const interval = rule === EVERY_DAY && times.length * period === DAY ? period : null;
    return { expressions, proven, interval, met, faults: missed + extra, longestGap: Math.max(0, ...gaps) };
  });
}

function isEnough(met: number, span: number, timesPerDay: number, { isUnusual }: DayRule): boolean {
  // A batch of evenly spaced runs, such as a backfill, is over within hours.
  if (timesPerDay > 1) return met >= 12 && span >= (isUnusual ? FOUR_WEEKS : 11 * HOUR);
  return isUnusual ? met >= 5 && span >= FOUR_WEEKS : met >= 7;
}

/** The length of each stretch of due times without a run. */
function gapsOf(wasMet: readonly boolean[]): number[] {
  return stretchesOf(wasMet.flatMap((isMet, at) => (isMet ? [] : at))).map(([from, to]) => to - from + 1);
}
