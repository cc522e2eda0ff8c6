import { listOf, plural } from '../../../base/text/words';
import { stepOf, stretchesOf, WEEKDAY_NAMES, type Calendar, type MonthDays, type Weekday } from './calendar';

/** Up to this many times of day are listed one by one. */
const LISTED_TIMES = 6;
const MONTH_NAMES =
  'January February March April May June July August September October November December'.split(' ');
const PLACES = ['first', 'second', 'third', 'fourth', 'fifth'];

/**
 * Such as "at 02:00, Monday to Friday". The words come from the fields as they were parsed, because a library that
 * parses the text again disagrees on the numbers of weekdays and on how the two day fields combine.
 */
export function calendarWords(calendar: Calendar): string {
  const { months, years } = calendar;
  const times = timeWords(calendar);
  const isDaily = times.startsWith('at') && !times.endsWith('every hour');
  const parts = [
    times,
    dayWords(calendar) ?? (isDaily && 'every day'),
    months.length < 12 && `in ${spans(months, (month) => MONTH_NAMES[month - 1] ?? '')}`,
    years && `in ${stepped(years)}`,
  ];
  return parts.filter(Boolean).join(', ');
}

function timeWords({ hours, minutes, seconds }: Calendar): string {
  const [second = 0] = seconds;
  const [minute = 0] = minutes;
  const clock = (hour: number, at: number, tick = second): string =>
    [hour, at, ...(seconds.some(Boolean) ? [tick] : [])]
      .map((part) => String(part).padStart(2, '0'))
      .join(':');
  const list = (): string =>
    `at ${all(hours.flatMap((hour) => minutes.flatMap((at) => seconds.map((tick) => clock(hour, at, tick)))))}`;
  if (hours.length * minutes.length * seconds.length <= LISTED_TIMES) return list();

  const between = (first: number, last: number): string =>
    `from ${clock(first, minute)} to ${clock(last, minutes.at(-1) ?? 0, seconds.at(-1))}`;
  const isAllDay = hours.length === 24;
  if (minutes.length * seconds.length === 1) {
    const step = stepOf(hours);
    if (step === null) return list();
    if (!isAllDay) return `${every(step, 'hour')} ${between(hours[0] ?? 0, hours.at(-1) ?? 0)}`;
    const past = [minute > 0 && plural(minute, 'minute'), second > 0 && plural(second, 'second')];
    return minute + second === 0 ? 'every hour' : `every hour at ${past.filter(Boolean).join(' ')} past`;
  }

  const pace = paceWords(minutes, seconds);
  if (isAllDay) return pace.startsWith('at') ? `${pace} of every hour` : pace;
  const stretches = stretchesOf(hours);
  return stretches.length > 3
    ? `${pace} in hours ${spans(hours)}`
    : `${pace} ${all(stretches.map(([first, last]) => between(first, last)))}`;
}

/** What happens within an hour. */
function paceWords(minutes: number[], seconds: number[]): string {
  const pace = (values: number[], unit: string): string => {
    const step = stepOf(values);
    if (step === null || step * values.length !== 60) return `at ${numbered(values, unit)}`;
    return values[0] === 0 ? every(step, unit) : `${every(step, unit)} starting at ${unit} ${values[0]}`;
  };
  if (seconds.length === 1) return pace(minutes, 'minute') + (seconds[0] ? ` at second ${seconds[0]}` : '');
  const ticks = pace(seconds, 'second');
  if (minutes.length < 60) return `${ticks} in ${numbered(minutes, 'minute')}`;
  return ticks.startsWith('at') ? `every minute ${ticks}` : ticks;
}

function dayWords({ days, weekdays, months, isEitherDay }: Calendar): string | null {
  const ofMonth = days && `on ${monthDayWords(days)}${months.length < 12 ? '' : ' of the month'}`;
  if (!weekdays) return ofMonth;
  const plain = weekdays.filter(({ nth }) => nth === undefined).map(({ day }) => day);
  const names = [
    ...spanList(plain, (day) => WEEKDAY_NAMES[day - 1] ?? ''),
    ...weekdays.filter(({ nth }) => nth !== undefined).map(nthWords),
  ];
  if (!ofMonth) return names.length === 1 && plain.length > 2 ? all(names) : `on ${all(names)}`;
  return isEitherDay ? `${ofMonth} and also on ${all(names)}` : `${ofMonth} if that is ${names.join(' or ')}`;
}

function nthWords({ day, nth = 1 }: Weekday): string {
  return `the ${nth === 'last' ? nth : PLACES[nth - 1]} ${WEEKDAY_NAMES[day - 1]} of the month`;
}

function monthDayWords({ fromStart, fromEnd, workingDays }: MonthDays): string {
  const isTail = fromEnd.length > 0 && fromEnd.at(-1) === fromEnd.length;
  const tail = fromEnd.length === 1 ? 'the last day' : `the last ${fromEnd.length} days`;
  return all([
    ...(fromStart.length > 0 ? [numbered(fromStart, 'day')] : []),
    ...(fromEnd.length > 0 ? [isTail ? tail : `${numbered(fromEnd, 'day')} from the end`] : []),
    ...workingDays.map((day) => (day === 'last' ? 'the last weekday' : `the weekday nearest day ${day}`)),
  ]);
}

/** A long, evenly spaced list is given by its first values and its last. */
function stepped(values: number[]): string {
  if (values.length <= LISTED_TIMES || (stepOf(values) ?? 1) === 1) return spans(values);
  return `${values.slice(0, 3).join(', ')} and so on to ${values.at(-1)}`;
}

const all = (words: string[]): string => listOf(words, Infinity);
const every = (step: number, unit: string): string =>
  step === 1 ? `every ${unit}` : `every ${step} ${unit}s`;
const numbered = (values: number[], unit: string): string =>
  `${unit}${values.length > 1 ? 's' : ''} ${stepped(values)}`;
const spans = (values: number[], name: (value: number) => string = String): string =>
  all(spanList(values, name));

function spanList(values: number[], name: (value: number) => string): string[] {
  return stretchesOf(values).flatMap(([first, last]) => {
    if (first === last) return name(first);
    return last === first + 1 ? [name(first), name(last)] : `${name(first)} to ${name(last)}`;
  });
}
