import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Schedule } from '../schedule';

// A Friday.
const NOW = Date.parse('2027-03-19T15:30:00Z');
const shown = (time: number | null) => time && new Date(time).toISOString().slice(0, 19).replace(/:00$/, '');

test.each([
  ['minutely', '2027-03-19T15:30', '2027-03-19T15:31'],
  ['hourly', '2027-03-19T15:00', '2027-03-19T16:00'],
  ['OnCalendar=daily', '2027-03-19T00:00', '2027-03-20T00:00'],
  ['weekly', '2027-03-15T00:00', '2027-03-22T00:00'],
  ['monthly', '2027-03-01T00:00', '2027-04-01T00:00'],
  ['quarterly', '2027-01-01T00:00', '2027-04-01T00:00'],
  ['semiannually', '2027-01-01T00:00', '2027-07-01T00:00'],
  ['yearly', '2027-01-01T00:00', '2028-01-01T00:00'],
  ['weekly Pacific/Auckland', '2027-03-14T11:00', '2027-03-21T11:00'],
  ['Mon..Fri 02:00', '2027-03-19T02:00', '2027-03-22T02:00'],
  ['sunday,Tue..Wed 9:05:30', '2027-03-17T09:05:30', '2027-03-21T09:05:30'],
  ['Wed, 17:48', '2027-03-17T17:48', '2027-03-24T17:48'],
  ['*-*-* 6,18:00', '2027-03-19T06:00', '2027-03-19T18:00'],
  ['*:2/20', '2027-03-19T15:22', '2027-03-19T15:42'],
  ['8..14/3:00', '2027-03-19T14:00', '2027-03-20T08:00'],
  ['Sat *-*-1..7 18:00', '2027-03-06T18:00', '2027-04-03T18:00'],
  ['*-*-31', '2027-01-31T00:00', '2027-03-31T00:00'],
  ['*-02~03', '2027-02-26T00:00', '2028-02-27T00:00'],
  ['Mon *-05~07/1', '2026-05-25T00:00', '2027-05-31T00:00'],
  ['*-*~2..6/2', '2027-02-27T00:00', '2027-03-26T00:00'],
  ['Mon *-02-29', '2016-02-29T00:00', '2044-02-29T00:00'],
  ['26-10-15 1:2:3.5', '2026-10-15T01:02:03', null],
  ['2030-01-01', null, '2030-01-01T00:00'],
])('%s was last due at %s, and is next due at %s', (expression, latest, next) => {
  const schedule = Schedule.parse(expression, 'UTC')!;
  expect([shown(schedule.latest(NOW)), shown(schedule.next(NOW))]).toEqual([latest, next]);
});

test('a time that the clocks skip is left out, and one that they repeat is due once', () => {
  const schedule = Schedule.parse('02:30', 'Europe/Copenhagen')!;
  expect(shown(schedule.next(Date.parse('2027-03-27T12:00Z')))).toBe('2027-03-29T00:30');
  expect(shown(schedule.latest(Date.parse('2026-10-25T01:10Z')))).toBe('2026-10-25T00:30');
  expect(shown(schedule.next(Date.parse('2026-10-25T01:10Z')))).toBe('2026-10-26T01:30');
});

test('a timer falls due when the cron expression with the same fields does, and has its words', () => {
  const some = (min: number, max: number) =>
    fc.oneof(
      fc.constant('*'),
      fc.uniqueArray(fc.integer({ min, max }), { minLength: 1, maxLength: 4 }).map(String),
    );
  fc.assert(
    fc.property(
      some(0, 59),
      some(0, 23),
      some(1, 28),
      some(1, 12),
      fc.nat(1e6),
      (minute, hour, day, month, minutes) => {
        const time = NOW + minutes * 60_000;
        const [timer, cron] = [
          `*-${month}-${day} ${hour}:${minute}`,
          `${minute} ${hour} ${day} ${month} *`,
        ].map((text) => {
          const schedule = Schedule.parse(text, 'Asia/Kolkata')!;
          return [schedule.latest(time), schedule.next(time), schedule.words];
        });
        expect(timer).toEqual(cron);
      },
    ),
    { seed: 1, numRuns: 200 },
  );
});
