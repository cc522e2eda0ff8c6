import { median, percentile } from '../../../base/core/statistics';
import { floorTo, HOUR, MINUTE } from '../../../base/time/format';

/** The periods that divide a day and that a few cron expressions can state, longest first. */
export const PERIODS = [
  ...[24, 12, 8, 6, 4, 3, 2].map((hours) => hours * HOUR),
  ...[90, 80, 60, 45, 40, 30, 20, 15, 12, 10, 6, 5, 4, 3, 2, 1].map((minutes) => minutes * MINUTE),
];

const MAX_JITTER = 30 * MINUTE;
const ROUND_TIMES = [60, 30, 15, 5, 1].map((minutes) => minutes * MINUTE);

/** Evenly spaced times on the wall clock: `phase`, plus any multiple of `period`. */
export interface Grid {
  period: number;
  /** In whole minutes, and less than the period. */
  phase: number;
  /** The times of the grid at which a run began, in rising order. */
  hits: number[];
  /** The starts that lie off the grid, such as retries and manual runs. */
  strays: number[];
}

/** Null unless most of the starts lie close to one grid of this period. `starts` are in rising order. */
export function fitGrid(starts: readonly number[], period: number): Grid | null {
  const centre = centreOf(starts, period);
  if (centre === null) return null;
  const offsets = new Map<number, number>();
  const strays: number[] = [];
  for (const start of starts) {
    const offset = offsetFrom(centre, start, period);
    const turn = Math.round((start - centre) / period);
    if (Math.abs(offset) > jitterOf(period)) strays.push(start);
    else if (Math.abs(offset) < Math.abs(offsets.get(turn) ?? Infinity)) offsets.set(turn, offset);
  }
  if (offsets.size === 0 || strays.length > Math.max(2, offsets.size / 4)) return null;
  const phase = roundest([...offsets.values()].map((offset) => centre + offset));
  return {
    period,
    phase: phase - floorTo(phase, period),
    hits: [...offsets.keys()].map((turn) => turn * period + phase).sort((a, b) => a - b),
    strays,
  };
}

export function countOnGrid({ period, phase }: Grid, starts: readonly number[]): number {
  return starts.filter((start) => Math.abs(offsetFrom(phase, start, period)) <= jitterOf(period)).length;
}

/** How far from a time of the grid a run may begin. */
export const jitterOf = (period: number): number => Math.min(period / 5, MAX_JITTER);

/** Where in the period the starts gather, if they do. The circular mean finds it, and the median discounts strays. */
function centreOf(starts: readonly number[], period: number): number | null {
  let [x, y] = [0, 0];
  for (const start of starts) {
    const angle = (2 * Math.PI * (start % period)) / period;
    x += Math.cos(angle);
    y += Math.sin(angle);
  }
  if (Math.hypot(x, y) < 0.4 * starts.length) return null;
  const mean = (Math.atan2(y, x) / (2 * Math.PI)) * period;
  return Math.round(mean + (median(starts.map((start) => offsetFrom(mean, start, period))) ?? 0));
}

function offsetFrom(centre: number, time: number, period: number): number {
  return time - centre - Math.round((time - centre) / period) * period;
}

/** People schedule round times, and a run begins at its due time or a little later. */
function roundest(times: readonly number[]): number {
  const [first, last] = [floorTo(percentile(times, 10) ?? 0, MINUTE), percentile(times, 90) ?? 0];
  return ROUND_TIMES.map((unit) => Math.ceil(first / unit) * unit).find((time) => time <= last) ?? first;
}
