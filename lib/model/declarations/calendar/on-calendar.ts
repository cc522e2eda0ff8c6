import { unique } from '../../../base/core/collections';
import { isTimeZone } from '../../../base/time/zones';
import { range, UnreadableExpression, WEEKDAY_NAMES, type Calendar, type Weekday } from './calendar';

const SHORTHANDS: [RegExp, string][] = [
  [/^minutely$/i, '*:*'],
  [/^hourly$/i, '*:00'],
  [/^daily$/i, '00:00'],
  [/^weekly$/i, 'Mon'],
  [/^monthly$/i, '*-*-01'],
  [/^quarterly$/i, '*-01/3-01'],
  [/^(semi|bi)-?annually$/i, '*-01,07-01'],
  [/^(yearly|annually)$/i, '*-01-01'],
];

const LIMITS = {
  year: [1970, 2199],
  month: [1, 12],
  day: [1, 31],
  // Every month has this many.
  'day from the end': [1, 28],
  hour: [0, 23],
  minute: [0, 59],
  second: [0, 59],
} as const;
type Field = keyof typeof LIMITS;

const FORM = 'expected cron such as "0 2 * * *", or OnCalendar such as "Mon..Fri 02:00"';

/** Reads a calendar event of systemd.time(7), which may end in a time zone of its own. */
export function readOnCalendar(expression: string): { calendar: Calendar; timezone: string | undefined } {
  const given = expression.replace(/^OnCalendar\s*=\s*/i, '').split(/\s+/);
  const last = given.at(-1) ?? '';
  const isZoned = given.length > 1 && /^[a-z]/i.test(last);
  if (isZoned && !isTimeZone(last))
    throw new UnreadableExpression(last.includes('/') ? `"${last}" is no time zone` : FORM);
  const written = (isZoned ? given.slice(0, -1) : given).join(' ');

  const parts = (SHORTHANDS.find(([name]) => name.test(written))?.[1] ?? written).split(' ');
  const take = (form: RegExp): string | undefined => (form.test(parts[0] ?? '') ? parts.shift() : undefined);
  const [weekdays, date, time] = [take(/^[a-z]/i), take(/^[^:]+[-~][^:]+$/), take(/:/)];
  if (parts.length > 0) throw new UnreadableExpression(FORM);
  return {
    calendar: {
      weekdays: weekdays === undefined ? null : readWeekdays(weekdays),
      isEitherDay: false,
      ...readDate(date ?? '*-*-*'),
      ...readTime(time ?? '00:00'),
    },
    timezone: isZoned ? last.replace(/^utc$/i, 'UTC') : undefined,
  };
}

function readWeekdays(written: string): Weekday[] | null {
  const days = written
    .replace(/,$/, '')
    .split(',')
    .flatMap((item) => {
      // Older timers write a range with a hyphen.
      const [from = 0, to = from, ...rest] = item.split(/\.\.|-/).map(readWeekday);
      if (rest.length > 0) throw new UnreadableExpression(FORM);
      if (to < from) throw new UnreadableExpression(`"${item}" runs backwards; a week begins on Monday`);
      return range(from, to);
    });
  const chosen = range(1, 7).filter((day) => days.includes(day));
  return chosen.length === 7 ? null : chosen.map((day) => ({ day }));
}

function readWeekday(word: string): number {
  const at = WEEKDAY_NAMES.findIndex((name) =>
    [name, name.slice(0, 3)].some((form) => form.toLowerCase() === word.toLowerCase()),
  );
  if (at < 0) throw new UnreadableExpression(FORM);
  return at + 1;
}

function readDate(written: string): Pick<Calendar, 'years' | 'months' | 'days'> {
  const [, year = '*', month, mark, day] = /^(?:([^-~]+)-)?([^-~]+)([-~])([^-~]+)$/.exec(written) ?? [];
  if (month === undefined || day === undefined) throw new UnreadableExpression(FORM);
  const isFromEnd = mark === '~' && day !== '*';
  const fromStart = isFromEnd ? [] : readField(day, 'day');
  const fromEnd = isFromEnd ? readField(day, 'day from the end') : [];
  return {
    years: year === '*' ? null : readField(year, 'year'),
    months: readField(month, 'month'),
    days: fromStart.length === 31 ? null : { fromStart, fromEnd, workingDays: [] },
  };
}

function readTime(written: string): Pick<Calendar, 'hours' | 'minutes' | 'seconds'> {
  const [hour = '', minute = '', second = '00', ...rest] = written.split(':');
  if (rest.length > 0) throw new UnreadableExpression(FORM);
  return {
    hours: readField(hour, 'hour'),
    minutes: readField(minute, 'minute'),
    seconds: readField(second, 'second'),
  };
}

function readField(written: string, field: Field): number[] {
  const [least, most] = LIMITS[field];
  if (written === '*') return range(least, most);
  return unique(written.split(',').flatMap((item) => readItem(item, field))).sort((a, b) => a - b);
}

/** `5`, `5..9`, `5/2` or `5..9/2`. Seconds may have fractions, of which a due time keeps the whole second. */
function readItem(item: string, field: Field): number[] {
  const number = field === 'second' ? String.raw`(\d+(?:\.\d+)?)` : String.raw`(\d+)`;
  const [, first, last, every] =
    new RegExp(`^${number}(?:\\.\\.${number})?(?:/${number})?$`).exec(item) ?? [];
  if (first === undefined) {
    const hint = item.startsWith('*/') ? `; write ${LIMITS[field][0]}${item.slice(1)}` : '';
    throw new UnreadableExpression(`"${item}" is no ${field}${hint}`);
  }
  const from = readValue(first, field);
  const step = Number(every ?? 1);
  if (step === 0) throw new UnreadableExpression(`"${item}" has a step of 0`);
  if (last === undefined && every === undefined) return [Math.floor(from)];
  // An open repetition runs to the end of the month, which is downwards when the days are counted from there.
  if (last === undefined && field === 'day from the end') return range(from, 1, -step);

  const to = last === undefined ? LIMITS[field][1] + 0.999 : readValue(last, field);
  if (to < from) throw new UnreadableExpression(`"${item}" runs backwards`);
  return (step < 1 ? range(Math.floor(from), to) : range(from, to, step)).map(Math.floor);
}

function readValue(digits: string, field: Field): number {
  const [least, most] = LIMITS[field];
  const given = Number(digits);
  const value = field === 'year' && given < 100 ? given + (given < 70 ? 2000 : 1900) : given;
  if (value < least || value >= most + 1)
    throw new UnreadableExpression(`the ${field} must be from ${least} to ${most}, and is ${digits}`);
  return value;
}
