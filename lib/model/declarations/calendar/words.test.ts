import { expect, test } from 'vitest';
import { Schedule } from '../schedule';

test.each([
  ['0 2 * * *', 'At 02:00, every day'],
  ['0 2 * * 1-5', 'At 02:00, Monday to Friday'],
  ['Mon..Fri 02:00', 'At 02:00, Monday to Friday'],
  ['cron(0 2 ? * 2-6 *)', 'At 02:00, Monday to Friday'],
  ['0 3 * * 6,0', 'At 03:00, on Saturday and Sunday'],
  ['6,18:00:30', 'At 06:00:30 and 18:00:30, every day'],
  ['* * * * *', 'Every minute'],
  ['*/10 * * * * *', 'Every 10 seconds'],
  ['@hourly', 'Every hour'],
  ['5 * * * *', 'Every hour at 5 minutes past'],
  ['0 */2 * * *', 'Every 2 hours from 00:00 to 22:00'],
  ['5,35 * * * *', 'Every 30 minutes starting at minute 5'],
  ['*/7 * * * *', 'At minutes 0, 7, 14 and so on to 56 of every hour'],
  ['*/15 9-17 * * 1-5', 'Every 15 minutes from 09:00 to 17:45, Monday to Friday'],
  ['0 6 1 * MON', 'At 06:00, on day 1 of the month and also on Monday'],
  ['0 6 */15 * MON', 'At 06:00, on days 1, 16 and 31 of the month if that is Monday'],
  ['0 6 1-31 * MON', 'At 06:00, every day'],
  ['Sat *-*-1..7 18:00', 'At 18:00, on days 1 to 7 of the month if that is Saturday'],
  ['0 4 ? * 3#2 *', 'At 04:00, on the second Tuesday of the month'],
  ['0 4 ? * 6L 2027-2028', 'At 04:00, on the last Friday of the month, in 2027 and 2028'],
  ['0 4 L * *', 'At 04:00, on the last day of the month'],
  ['0 4 6W * *', 'At 04:00, on the weekday nearest day 6 of the month'],
  ['*-02~03', 'At 00:00, on day 3 from the end, in February'],
  ['quarterly', 'At 00:00, on day 1, in January, April, July and October'],
  ['0 2 * * 1-5; Sat 09:00 Asia/Tokyo', 'At 02:00, Monday to Friday; at 09:00, on Saturday (Asia/Tokyo)'],
])('%s is "%s"', (expression, words) => {
  expect(Schedule.parse(expression, 'UTC')?.words).toBe(words);
});
