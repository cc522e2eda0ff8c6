import { dice, type Dice } from '@/test/support/generate';
import { describe, expect, test } from 'vitest';
import { DAY, HOUR, MINUTE, SECOND } from '../../../base/time/format';
import { Schedule } from '../../declarations/schedule';
import { findClockwork } from './clockwork';

const ZONE = 'Europe/Copenhagen';
// The clocks change on 28 March and on 31 October.
const STARTS = ['2027-01-04', '2027-03-18', '2027-10-19'].map(Date.parse);

function dues(expression: string, zone: string, from: number, count: number) {
  const schedule = Schedule.parse(expression, zone)!;
  let time = from;
  return Array.from({ length: count }, () => (time = schedule.next(time)!));
}

function find(times: number[], zone = ZONE) {
  const starts = times.map(Math.round).sort((a, b) => a - b);
  return findClockwork(starts, starts.at(-1)!, zone);
}

describe('clockwork with jitter and a few other runs', () => {
  test.each([
    ['*/5 * * * *', 300, 30 * SECOND],
    ['7,22,37,52 * * * *', 100, 50 * SECOND],
    ['30 * * * *', 60, 5 * MINUTE],
    ['0 */6 * * *', 60, 4 * MINUTE],
    ['0 6,18 * * *', 30, 10 * MINUTE],
    ['0 9-17 * * 1-5', 120, 3 * MINUTE],
    ['0 0-21/3 * * *; 30 1-22/3 * * *', 130, 2 * MINUTE],
    ['0 4 * * *', 8, 10 * MINUTE],
    ['0 2 * * *', 30, 10 * MINUTE],
    ['0 0 * * *', 20, 10 * MINUTE],
    ['30 6 * * 1-5', 15, 10 * MINUTE],
    ['0 5 * * 2-6', 30, 10 * MINUTE],
    ['0 7 * * 1', 8, 10 * MINUTE],
    ['0 7 * * 1,4', 12, 10 * MINUTE],
    ['0 5 1 * *', 6, 10 * MINUTE],
    ['0 22 L * *', 6, 10 * MINUTE],
    ['0 8 * * 2#2', 8, 10 * MINUTE],
  ])('%s', (expression, count, jitter) => {
    const histories = STARTS.map((from) => dues(expression, ZONE, from, count + 7));
    for (let seed = 0; seed < 12; seed++) {
      const d = dice(`${expression} ${seed}`);
      const times = d
        .pick(histories)
        .slice(d.integer(0, 6))
        .slice(0, count + 1);
      const next = times.pop()!;
      const starts = times.map((due) => due + d.between(0, jitter));
      const extra = d.some(0, 2, () => d.between(starts[0]!, starts.at(-2)!));
      const { schedule, due, expectedBy } = find([...starts, ...extra])!;

      // The suggestion has one due time for each of the last runs and for the next, and no others.
      const real = [...times.slice(-10), next];
      const suggested = dues(schedule.expressions.join(';'), schedule.timezone, real[0]! - 1, real.length);
      const offsets = suggested.map((time, at) => Math.abs(time - real[at]!));
      expect(Math.max(...offsets), `seed ${seed}`).toBeLessThanOrEqual(jitter);
      expect(expectedBy).toBeGreaterThanOrEqual(next + jitter);
      expect(due - next).toBeLessThanOrEqual(DAY + HOUR);
    }
  });
});

describe('a steady interval with jitter and a manual run', () => {
  test.each([
    [45 * MINUTE, 'every 45 minutes'],
    [90 * MINUTE, 'every 90 minutes'],
    [50 * MINUTE, 'every 50 minutes'],
    [5 * HOUR, 'every 5 hours'],
    [2 * DAY, 'every 2 days'],
    [10 * DAY, 'every 10 days'],
  ])('%i: %s', (period, words) => {
    for (let seed = 0; seed < 20; seed++) {
      const d = dice(`${words} ${seed}`);
      const [from, count] = [d.pick(STARTS) + d.integer(0, 23) * HOUR, d.integer(30, 60)];
      const starts = Array.from({ length: count }, (_, at) => from + at * period + d.between(0, 20 * SECOND));
      const found = find([...starts, ...d.some(0, 1, () => d.between(from, starts.at(-2)!))]);
      expect(found?.words, `seed ${seed}`).toBe(words);
      expect(found!.expectedBy).toBeGreaterThan(from + count * period);
      expect(found!.due - starts.at(-1)!).toBeLessThanOrEqual(period + 2 * DAY + HOUR);
    }
  });
});

describe('irregular runs are never clockwork', () => {
  const walk = (d: Dice, count: number, gap: () => number) => {
    let time = d.pick(STARTS) + d.between(0, 14 * DAY);
    return Array.from({ length: count }, () => (time += gap()));
  };
  const poisson = (d: Dice, mean: number, count = d.integer(5, 120)) =>
    walk(d, count, () => -Math.log(d.between(1e-9, 1)) * mean);
  const [mornings, nights] = ['0 9 * * 1-5', '0 4 * * *'].map((text) => dues(text, ZONE, STARTS[1]!, 60));
  const workdays = (d: Dice) => mornings!.slice(0, d.integer(5, 25));
  const anyMean = (d: Dice) => d.pick([5 * MINUTE, HOUR, 6 * HOUR, DAY, 7 * DAY]);

  test.each<[string, (d: Dice) => number[]]>([
    ['Poisson', (d) => poisson(d, anyMean(d))],
    ['Poisson in whole minutes', (d) => poisson(d, anyMean(d)).map((time) => time - (time % MINUTE))],
    ['gaps that vary by half', (d) => walk(d, d.integer(10, 60), () => d.between(0.5, 1.5) * DAY)],
    [
      'bursts',
      (d) =>
        poisson(d, 2 * DAY, d.integer(1, 8)).flatMap((at) => d.some(3, 15, () => at + d.between(0, HOUR))),
    ],
    ['an evenly spaced backfill', (d) => walk(d, d.integer(20, 100), () => 5 * MINUTE)],
    ['by hand, once a working day', (d) => workdays(d).map((at) => at + d.between(0, 8 * HOUR))],
    [
      'by hand, in office hours',
      (d) => workdays(d).flatMap((at) => d.some(0, 6, () => at + d.between(0, 8 * HOUR))),
    ],
    ['at one time, on the odd night', (d) => nights!.filter(() => d.chance(0.4))],
    [
      'every 50 minutes, but only by day',
      (d) => workdays(d).flatMap((at) => Array.from({ length: 16 }, (_, step) => at + step * 50 * MINUTE)),
    ],
    ['too few', (d) => nights!.slice(0, d.integer(1, 6))],
  ])('%s', (name, make) => {
    for (let seed = 0; seed < 100; seed++)
      expect(find(make(dice(`${name} ${seed}`))), `seed ${seed}`).toBeNull();
  });
});

const MONDAY = Date.parse('2027-03-15T00:00Z');
const shown = (time: number | undefined) => new Date(time!).toISOString().slice(0, 16);

test('a job that keeps to UTC through a change of the clocks gets a schedule in UTC', () => {
  expect(find(dues('0 4 * * *', 'UTC', MONDAY, 20))?.schedule).toMatchObject({
    expressions: ['0 4 * * *'],
    timezone: 'UTC',
  });
});

test('a job that was moved gets its new time', () => {
  const starts = [
    ...dues('0 4 * * *', 'UTC', MONDAY, 20),
    ...dues('0 9 * * *', 'UTC', MONDAY + 20 * DAY, 15),
  ];
  expect(find(starts, 'UTC')?.schedule.expressions).toEqual(['0 9 * * *']);
});

test('a job that has left out a day before may do so again', () => {
  expect(shown(find(dues('0 4 * * *', 'UTC', MONDAY, 20).toSpliced(9, 1), 'UTC')?.due)).toBe(
    '2027-04-05T04:00',
  );
});

test.each([
  ['a weekend', 2 * DAY, 72, '2027-03-22T00:00'],
  ['a night', 8 * HOUR, 12, '2027-03-16T08:00'],
])('an hourly job that has never seen %s is not expected then', (_, from, count, due) => {
  expect(shown(find(dues('0 * * * *', 'UTC', MONDAY + from - 1, count), 'UTC')?.due)).toBe(due);
});

test('a job with an interval that has never seen a weekend is not expected then', () => {
  const starts = Array.from({ length: 57 }, (_, at) => MONDAY + 3 * DAY + at * 50 * MINUTE + 40 * MINUTE);
  expect(shown(find(starts, 'UTC')?.due)).toBe('2027-03-22T00:30');
});
