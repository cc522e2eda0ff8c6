import { expect, test } from 'vitest';
import { Schedule } from './schedule';

// A Friday.
const NOW = Date.parse('2027-03-19T15:30:00Z');

test.each([
  ['0 6 */2 * 1', '2027-03-15T06:00', '2027-03-29T06:00'],
  ['0 6 10 * */2', '2027-01-10T06:00', '2027-04-10T06:00'],
  ['0 6 1-31/2 * 4', '2027-03-19T06:00', '2027-03-21T06:00'],
  ['0 6 1 * MON', '2027-03-15T06:00', '2027-03-22T06:00'],
  ['0 6 * * 7', '2027-03-14T06:00', '2027-03-21T06:00'],
  ['@daily', '2027-03-19T00:00', '2027-03-20T00:00'],
  ['15 4 * * ? *', '2027-03-19T04:15', '2027-03-20T04:15'],
  ['cron(15 4 ? * 2 *)', '2027-03-15T04:15', '2027-03-22T04:15'],
  ['0 4 ? * 2-6 *', '2027-03-19T04:00', '2027-03-22T04:00'],
  ['0 4 ? * SAT-SUN *', '2027-03-14T04:00', '2027-03-20T04:00'],
  ['0 4 ? * L *', '2027-03-13T04:00', '2027-03-20T04:00'],
  ['0 4 ? * 6L 2027-2028', '2027-02-26T04:00', '2027-03-26T04:00'],
  ['0 4 ? * 3#2 *', '2027-03-09T04:00', '2027-04-13T04:00'],
  ['0 4 L * ? *', '2027-02-28T04:00', '2027-03-31T04:00'],
  ['0 4 6W * ? *', '2027-03-05T04:00', '2027-04-06T04:00'],
  ['0/20 * * * ? *', '2027-03-19T15:20', '2027-03-19T15:40'],
  ['0 4 1 1 ? 2026', '2026-01-01T04:00', null],
  ['0 4 * * * *', '2027-03-19T15:04', '2027-03-19T16:04'],
  ['0 0 4 * * ?', '2027-03-19T04:00', '2027-03-20T04:00'],
  ['0 0 4 ? * 1', '2027-03-15T04:00', '2027-03-22T04:00'],
  ['0 0 4 ? * 1 *', '2027-03-14T04:00', '2027-03-21T04:00'],
])('%s was last due at %s, and is next due at %s', (expression, latest, next) => {
  const schedule = Schedule.parse(expression, 'UTC')!;
  const shown = (time: number | null) => time && new Date(time).toISOString().slice(0, 16);
  expect([shown(schedule.latest(NOW)), shown(schedule.next(NOW))]).toEqual([latest, next]);
});

test.each(['manual', 'rate(5 minutes)', 'cron()', '0 4 ? * 0 *', '0 0 30 2 *'])(
  '%s is no schedule',
  (text) => {
    expect(Schedule.parse(text, 'UTC')).toBeNull();
  },
);

test.each([
  ['0 25 * * *', 'the hour is out of range'],
  ['0 2 * *', 'expected the five fields of cron'],
  ['24:00', 'the hour must be from 0 to 23, and is 24'],
  ['*:*/5', 'write 0/5'],
  ['*:0/0', 'a step of 0'],
  ['Fri..Mon', 'runs backwards'],
  ['daily Europe/Nowhere', '"Europe/Nowhere" is no time zone'],
  ['*-02-30', 'never falls due'],
  ['OnCalendar=', 'cannot be read'],
  ['0 2 * * * | manual', 'the schedule "manual" cannot be read'],
  [' ; ', 'is empty'],
])('the problem of %s is named', (text, problem) => {
  expect(Schedule.problemOf(text)).toContain(problem);
});

test.each([['0 6,12 * * *; Sat 01:00'], ['0 6,12 * * *|Sat 01:00'], [['0 6,12 * * *', 'Sat 01:00']]])(
  'the list %j falls due whenever one of its expressions does',
  (written) => {
    const schedule = Schedule.parse(written, 'UTC')!;
    expect(schedule.expressions).toEqual(['0 6,12 * * *', 'Sat 01:00']);
    expect([schedule.latest(NOW), schedule.next(NOW)]).toEqual(
      ['2027-03-19T12:00Z', '2027-03-20T01:00Z'].map(Date.parse),
    );
  },
);

test("an expression's own time zone becomes the schedule's", () => {
  expect(Schedule.parse('daily Asia/Tokyo', 'UTC')?.timezone).toBe('Asia/Tokyo');
});
