/** The times that an expression selects, whichever notation it was written in. Every list is in rising order. */
export interface Calendar {
  seconds: number[];
  minutes: number[];
  hours: number[];
  /** Null for any day of the month. */
  days: MonthDays | null;
  /** Null for any day of the week. */
  weekdays: Weekday[] | null;
  /** A day may match either `days` or `weekdays`, and need not match both. */
  isEitherDay: boolean;
  months: number[];
  years: number[] | null;
}

export interface MonthDays {
  fromStart: number[];
  /** 1 is the last day. */
  fromEnd: number[];
  /** The working days that are nearest to these. */
  workingDays: (number | 'last')[];
}

export interface Weekday {
  /** Monday is 1, and Sunday 7. */
  day: number;
  /** Only one of the month's, such as the second Monday. */
  nth?: number | 'last';
}

/** One expression of a schedule. */
export interface Recurrence {
  calendar: Calendar;
  timezone: string;
  /** The latest due time that is not after `time`. */
  latest(time: number): number | null;
  /** The first due time after `time`. */
  next(time: number): number | null;
}

/** Its message says what is wrong with an expression. */
export class UnreadableExpression extends Error {}

export const WEEKDAY_NAMES = ['Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday', 'Sunday'];

/** Both ends are included. */
export function range(from: number, to: number, step = 1): number[] {
  return Array.from({ length: Math.floor((to - from) / step) + 1 }, (_, at) => from + at * step);
}

/** Splits rising numbers into stretches of consecutive ones. */
export function stretchesOf(values: readonly number[]): [first: number, last: number][] {
  const stretches: [number, number][] = [];
  for (const value of values) {
    const open = stretches.at(-1);
    if (open?.[1] === value - 1) open[1] = value;
    else stretches.push([value, value]);
  }
  return stretches;
}

/** The difference between neighbours, if it is the same throughout. */
export function stepOf(values: readonly number[]): number | null {
  const [first, second] = values;
  if (first === undefined || second === undefined) return null;
  return values.every((value, at) => value === first + at * (second - first)) ? second - first : null;
}
