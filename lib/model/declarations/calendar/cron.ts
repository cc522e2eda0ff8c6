import { Cron, CronPattern } from 'croner';
import { errorMessage } from '../../../base/core/errors';
import { SECOND } from '../../../base/time/format';
import { range, UnreadableExpression, type Calendar, type Recurrence, type Weekday } from './calendar';

/**
 * As with Debian's cron, a time that the clocks skip falls due right after the change, and one that they repeat falls
 * due once.
 */
export function readCron(expression: string, timezone: string): Recurrence {
  const { pattern, ...dialect } = readDialect(expression);
  // `sloppyRanges` admits `0/15`, as Kubernetes and Airflow do.
  const options = { ...dialect, timezone, sloppyRanges: true };
  try {
    const calendar = calendarOf(new CronPattern(pattern, timezone, options), dialect.domAndDow);
    const cron = new Cron(pattern, options);
    return {
      calendar,
      timezone,
      latest: (time) => latestOf(cron, time),
      next: (time) => cron.nextRun(new Date(time))?.getTime() ?? null,
    };
  } catch (error) {
    // The library counts some fields from 0, so the number in its message would mislead.
    const field = /Invalid value for (\w+)/.exec(errorMessage(error))?.[1];
    throw new UnreadableExpression(
      field
        ? `the ${field.replace(/dayOfWeek/, 'weekday').replace(/nearestWeekdays/, 'day')} is out of range`
        : 'expected the five fields of cron: minute, hour, day, month and weekday',
    );
  }
}

function latestOf(cron: Cron, time: number): number | null {
  const from = new Date(Math.floor(time / SECOND) * SECOND + SECOND);
  const found = cron.previousRuns(1, from)[0]?.getTime();
  if (found === undefined || found <= time) return found ?? null;
  // Inside a change of the clocks, the library's "previous" may lie ahead.
  return (
    cron
      .previousRuns(130, from)
      .map(Number)
      .find((due) => due <= time) ?? null
  );
}

function calendarOf(pattern: CronPattern, domAndDow: boolean): Calendar {
  const chosen = (flags: number[], first = 0): number[] =>
    flags.flatMap((flag, at) => (flag ? at + first : []));
  const fromStart = chosen(pattern.day, 1);
  const weekdays = range(1, 7).flatMap((day) => weekdaysOf(day, pattern.dayOfWeek[day % 7] ?? 0));
  const isEitherDay = !domAndDow && !pattern.useAndLogic && !pattern.starDOM && !pattern.starDOW;
  const isAnyDay = fromStart.length === 31;
  const isAnyWeekday = weekdays.filter(({ nth }) => nth === undefined).length === 7;
  const isDaily = isEitherDay && (isAnyDay || isAnyWeekday);
  const workingDays = [
    ...chosen(pattern.nearestWeekdays, 1),
    ...(pattern.lastWeekday ? ['last' as const] : []),
  ];
  return {
    seconds: chosen(pattern.second),
    minutes: chosen(pattern.minute),
    hours: chosen(pattern.hour),
    days: isDaily || isAnyDay ? null : { fromStart, fromEnd: pattern.lastDayOfMonth ? [1] : [], workingDays },
    weekdays: isDaily || isAnyWeekday ? null : weekdays,
    isEitherDay,
    months: chosen(pattern.month, 1),
    years: pattern.starYear ? null : chosen(pattern.year),
  };
}

/** The library gives a weekday one bit for each of its five places in a month, and a sixth for the last. */
function weekdaysOf(day: number, bits: number): Weekday[] {
  const places = ([1, 2, 3, 4, 5, 'last'] as const).filter((_, at) => bits & (1 << at));
  return places.length === 6 ? [{ day }] : places.map((nth) => ({ day, nth }));
}

interface CronDialect {
  pattern: string;
  /** A day must match both day fields, and not just one. */
  domAndDow: boolean;
  /** Sunday is 1, and not 0 or 7. */
  alternativeWeekdays: boolean;
}

/** Six fields either begin with seconds or, as on AWS, end with a year. The place of the `?` in a day field tells which. */
function readDialect(expression: string): CronDialect {
  const wrapped = /^cron\s*\((.*)\)$/is.exec(expression.trim())?.[1];
  const given = (wrapped ?? expression).trim().split(/\s+/);
  const isAws =
    given.length === 6 &&
    (wrapped !== undefined || given[2] === '?' || given[4] === '?' || /^\d{4}/.test(given[5] ?? ''));
  const fields = isAws || given.length === 5 ? ['0', ...given] : given;
  const days = [fields[3], fields[5]];
  // Quartz, which has both seconds and a year, numbers the days as AWS does.
  const alternativeWeekdays = isAws || (given.length === 7 && days.includes('?'));
  if (alternativeWeekdays && fields[5]?.toUpperCase() === 'L') fields[5] = 'SAT';
  // As in crontab(5), only the first character counts, so `*/2` does not make the two fields alternatives.
  return {
    pattern: fields.join(' '),
    domAndDow: days.some((day) => /^[*?]/.test(day ?? '')),
    alternativeWeekdays,
  };
}
