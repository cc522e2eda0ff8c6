import { DAY, HOUR, MINUTE } from '@/lib/base/time/format';

/** The times at the left and right edges of the drawing. */
export interface Scale {
  from: number;
  to: number;
}

export interface Tick {
  time: number;
  isMidnight: boolean;
  /** Null where a day begins that has no room for its name. */
  label: string | null;
}

const STEPS = [
  ...[1, 5, 15, 30].map((count) => count * MINUTE),
  ...[1, 2, 3, 6, 12].map((count) => count * HOUR),
];
/** A line for each day would fill a longer window. */
const MOST_DAY_LINES = 45;

const dayFormat = new Intl.DateTimeFormat('en-GB', { weekday: 'short', day: 'numeric' });
const dateFormat = new Intl.DateTimeFormat('en-GB', { day: 'numeric', month: 'short' });
const hourFormat = new Intl.DateTimeFormat('en-GB', { hour: '2-digit', minute: '2-digit' });

/** From 0 at the left edge to 100 at the right. A time outside lies on the edge. */
export function percentOf({ from, to }: Scale, time: number): number {
  return Math.min(100, Math.max(0, (100 * (time - from)) / (to - from)));
}

/** Round times on the reader's clock, of which about `most` have a label. */
export function ticksOf({ from, to }: Scale, most: number): Tick[] {
  const span = to - from;
  const step = STEPS.find((size) => span / size <= most) ?? DAY;
  const namedEvery = Math.ceil(span / DAY / most);
  const ticks: Tick[] = [];
  const day = new Date(from);
  day.setHours(0, 0, 0, 0);
  for (let count = 0; day.getTime() <= to; count++, day.setDate(day.getDate() + 1)) {
    const isNamed = (count - 1) % namedEvery === 0;
    for (let offset = 0; offset < DAY; offset += step) {
      // By the wall clock, because a day on which the clocks change has 23 or 25 hours.
      const time = new Date(day).setHours(0, offset / MINUTE);
      if (time < from || time > to || time <= (ticks.at(-1)?.time ?? 0)) continue;
      const format = offset > 0 ? hourFormat : span > 8 * DAY ? dateFormat : dayFormat;
      if (isNamed || span <= MOST_DAY_LINES * DAY)
        ticks.push({ time, isMidnight: offset === 0, label: isNamed ? format.format(time) : null });
    }
  }
  return ticks;
}
