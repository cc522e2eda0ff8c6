import { groupBy } from '../../../base/core/collections';
import { HOUR, MINUTE } from '../../../base/time/format';
import { stepOf, stretchesOf } from '../../declarations/calendar/calendar';

/** The cron expressions for these times of day. One is not enough if the hours differ from minute to minute. */
export function cronExpressions(timesOfDay: readonly number[], dayFields: string): string[] {
  const hoursByMinute = [...groupBy(timesOfDay, (time) => (time % HOUR) / MINUTE)].map(([minute, times]) => ({
    minute,
    hours: cronField(
      times.map((time) => Math.floor(time / HOUR)),
      24,
    ),
  }));
  return [...groupBy(hoursByMinute, ({ hours }) => hours)].map(([hours, same]) => {
    const minutes = same.map(({ minute }) => minute).sort((a, b) => a - b);
    return `${cronField(minutes, 60)} ${hours} ${dayFields}`;
  });
}

/** For rising values in a field that counts from 0 and has `size` values. */
export function cronField(values: readonly number[], size: number): string {
  if (values.length === size) return '*';
  const [first = 0, last = 0, step] = [values[0], values.at(-1), stepOf(values) ?? 1];
  // A step in the weekday field would change how cron combines the day fields.
  if (step > 1 && size > 7) {
    if (first === 0 && last + step === size) return `*/${step}`;
    if (values.length > 4) return `${first}-${last}/${step}`;
  }
  return stretchesOf(values)
    .map(([from, to]) => (from === to ? from : `${from}-${to}`))
    .join();
}
