import { maxOf } from '../../../base/core/collections';
import { median } from '../../../base/core/statistics';
import { DAY, HOUR, MINUTE } from '../../../base/time/format';
import { toWallClocks } from '../../../base/time/zones';
import { weekdayOf, WORKING_DAYS } from './day-rules';
import { jitterOf } from './grid';

const FEWEST_GAPS = 11;
/** A gap of more periods than this is a pause. */
const MAX_PERIODS = 4.5;
/** A job must have kept going for this long since a pause, or the pause may be its night or its weekend. */
const SINCE_A_PAUSE = 7 * DAY;

/** Runs that follow each other at a steady interval, whatever the clock says. */
export interface Interval {
  /** In whole minutes. */
  period: number;
  runs: number;
  /** The longest time from one start to the next. */
  longestGap: number;
  /** When the job should run again, after any gap that is usual for it. */
  due: number;
}

const roundTo = (time: number, unit: number): number => Math.round(time / unit) * unit;

/** Null unless nearly all gaps are alike, by day and by night. `starts` are in rising order. */
export function findInterval(starts: readonly number[], zone: string): Interval | null {
  const allGaps = starts.slice(1).map((start, at) => start - (starts[at] ?? 0));
  const usual = median(allGaps) ?? 0;
  // The minutes of a long interval are jitter.
  const unit = usual > DAY - HOUR && Math.abs(usual - roundTo(usual, HOUR)) < 10 * MINUTE ? HOUR : MINUTE;
  const period = roundTo(usual, unit);
  const from = allGaps.findLastIndex((gap) => gap > MAX_PERIODS * period) + 1;
  const [gaps, kept] = [allGaps.slice(from), starts.slice(from)];
  const [first = 0, last = 0] = [kept[0], kept.at(-1)];
  if (gaps.length < FEWEST_GAPS || last - first < (from > 0 ? SINCE_A_PAUSE : DAY)) return null;
  // A manual run splits one gap into two.
  const odd = gaps.filter((gap) => Math.abs(gap - period) > jitterOf(period));
  if (odd.length > Math.max(2, gaps.length / 10)) return null;

  const longestGap = maxOf(gaps) ?? period;
  let due = last + Math.round(longestGap / period) * period;
  if (period < DAY) {
    const seen = new Set([...WORKING_DAYS, ...toWallClocks(kept, zone).map(weekdayOf)]);
    while (!toWallClocks([due], zone).some((wall) => seen.has(weekdayOf(wall)))) due += period;
  }
  return { period, runs: kept.length, longestGap, due };
}
