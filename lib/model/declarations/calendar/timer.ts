import { lowerBound } from '../../../base/core/collections';
import { DAY, floorTo, HOUR, MINUTE, SECOND } from '../../../base/time/format';
import { fromWallClock, toWallClock } from '../../../base/time/zones';
import type { Calendar, Recurrence } from './calendar';
import { readOnCalendar } from './on-calendar';

/** The longest wait for 29 February to fall on a given weekday. */
const YEARS_SEARCHED = 40;

/** A systemd timer. Unlike cron, it leaves out a time that the clocks skip. A time that they repeat falls due once. */
export function readTimer(expression: string, defaultZone: string): Recurrence {
  const { calendar, timezone = defaultZone } = readOnCalendar(expression);
  const { hours, minutes, seconds } = calendar;
  const timesOfDay = hours.flatMap((hour) =>
    minutes.flatMap((minute) => seconds.map((second) => hour * HOUR + minute * MINUTE + second * SECOND)),
  );

  /** The nearest due time in a direction, `time` included. */
  const search = (time: number, direction: 1 | -1): number | null => {
    const wall = toWallClock(time, timezone);
    // In an hour that the clocks repeat, the latest due time may show a later time on the clock than the present does.
    const from = direction === 1 ? wall : wall + time - fromWallClock(wall, timezone);
    for (const day of matchingDays(calendar, floorTo(from, DAY), direction)) {
      const first =
        direction === 1 ? lowerBound(timesOfDay, from - day) : lowerBound(timesOfDay, from - day + 1) - 1;
      for (let at = first; at >= 0 && at < timesOfDay.length; at += direction) {
        const shown = day + (timesOfDay[at] as number);
        const due = fromWallClock(shown, timezone);
        if ((due - time) * direction >= 0 && toWallClock(due, timezone) === shown) return due;
      }
    }
    return null;
  };
  return { calendar, timezone, latest: (time) => search(time, -1), next: (time) => search(time + 1, 1) };
}

/** Midnights on the wall clock, from `start` on. */
function* matchingDays(calendar: Calendar, start: number, direction: 1 | -1): Generator<number> {
  const { years, months } = calendar;
  const lastYear =
    years?.at(direction === 1 ? -1 : 0) ?? new Date(start).getUTCFullYear() + direction * YEARS_SEARCHED;
  for (let day = start; ; day += direction * DAY) {
    const date = new Date(day);
    const [year, month] = [date.getUTCFullYear(), date.getUTCMonth() + 1];
    if ((year - lastYear) * direction > 0) return;
    const monthEnd = Date.UTC(year, month, 0);
    if (!months.includes(month) || years?.includes(year) === false)
      day = direction === 1 ? monthEnd : Date.UTC(year, month - 1, 1);
    else if (matchesDay(calendar, date, (monthEnd - day) / DAY + 1)) yield day;
  }
}

function matchesDay({ days, weekdays }: Calendar, date: Date, fromEnd: number): boolean {
  return (
    (days === null || days.fromStart.includes(date.getUTCDate()) || days.fromEnd.includes(fromEnd)) &&
    (weekdays === null || weekdays.some(({ day }) => day % 7 === date.getUTCDay()))
  );
}
