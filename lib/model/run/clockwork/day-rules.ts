import { DAY } from '../../../base/time/format';
import { range } from '../../declarations/calendar/calendar';
import { cronField } from './cron-text';

/** The days on which a job may be meant to run. */
export interface DayRule {
  /** The last three fields of a cron expression. */
  fields: string;
  /** Takes a midnight on the wall clock. */
  matches(day: number): boolean;
  /** Chance makes such a pattern too easily in a history of less than four weeks. */
  isUnusual: boolean;
}

export const WORKING_DAYS = range(1, 5);

/** Sunday is 0, as in cron. */
export const weekdayOf = (day: number): number => new Date(day).getUTCDay();
const dateOf = (day: number): number => new Date(day).getUTCDate();
const weekOf = (day: number): number => Math.ceil(dateOf(day) / 7);

export function onWeekdays(weekdays: readonly number[], isUnusual = false): DayRule {
  return {
    fields: `* * ${cronField(weekdays, 7)}`,
    matches: (day) => weekdays.includes(weekdayOf(day)),
    isUnusual,
  };
}

export const EVERY_DAY = onWeekdays(range(0, 6));

/** The rules that might explain the days on which a job ran, the simplest first. */
export function dayRulesFor(days: readonly number[]): DayRule[] {
  const monthly = (fields: string, matches: DayRule['matches']): DayRule => ({
    fields,
    matches,
    isUnusual: true,
  });
  const [weekday = 0] = frequent(days.map(weekdayOf), 1);
  const [week = 1] = frequent(days.map(weekOf), 1);
  const dates = frequent(days.map(dateOf), 0.5);
  return [
    EVERY_DAY,
    onWeekdays(WORKING_DAYS),
    onWeekdays(range(1, 6)),
    onWeekdays(frequent(days.map(weekdayOf), 0.5), true),
    monthly('L * *', (day) => dateOf(day + DAY) === 1),
    // In a month or two, every date has occurred about as often as the next.
    ...(dates.length <= 2 ? [monthly(`${dates.join()} * *`, (day) => dates.includes(dateOf(day)))] : []),
    monthly(`* * ${weekday}#${week}`, (day) => weekdayOf(day) === weekday && weekOf(day) === week),
  ];
}

/** The values that occur at least `share` times as often as the commonest, in rising order. */
function frequent(values: readonly number[], share: number): number[] {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  const most = Math.max(...counts.values());
  return [...counts.keys()].filter((value) => (counts.get(value) ?? 0) >= most * share).sort((a, b) => a - b);
}
