import { DAY, HOUR } from '@/lib/base/time/format';
import { expect, test } from 'vitest';
import { ticksOf } from './axis';

test("ticks lie on round local times, and midnight has the day's name", () => {
  const to = new Date(2026, 0, 13, 7, 20).getTime();
  expect(ticksOf({ from: to - DAY, to }, 5).map(({ label }) => label)).toEqual([
    '12:00',
    '18:00',
    'Tue 13',
    '06:00',
  ]);
});

test.each([HOUR, DAY, 3 * DAY, 7 * DAY, 30 * DAY, 366 * DAY])('a window of %i ms has few labels', (span) => {
  const to = new Date(2026, 2, 31, 7, 20).getTime();
  for (const most of [3, 14]) {
    const labelled = ticksOf({ from: to - span, to }, most).filter(({ label }) => label);
    expect(labelled.length).toBeGreaterThan(1);
    expect(labelled.length).toBeLessThanOrEqual(most + 1);
  }
});
