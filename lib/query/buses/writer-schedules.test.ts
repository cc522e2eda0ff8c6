import { registry } from '@/test/support/evidence';
import { openPortfolio } from '@/test/support/portfolio';
import { minute, record } from '@/test/support/records';
import { expect, test } from 'vitest';
import { triage } from '../triage/triage';
import { getBus } from './get-bus';

// Day 0 is a Sunday.
const DAY = 24 * 60;
const [FRIDAY, SUNDAY, MONDAY] = [5 * DAY, 7 * DAY, 8 * DAY];
const WEEKDAYS = '0 2 * * 1-5';
const WRITER = { reads_buses: '', writes_buses: 'event_bus' };
const outputs = [{ bus: 'event_bus', item_id: 'x' }];
const write = (start: number, fields = {}, project = 'a') =>
  record(project, `r${start}`, start, { job: 'load', outputs, manifest_pointer: 's3://b/m.json', ...fields });

async function watch(
  rows: Parameters<typeof registry>[0],
  jobs: object[] = [],
  runs = [write(FRIDAY + 120)],
  fresh_within = 'schedule',
) {
  const settings = { buses: { event_bus: { fresh_within } }, jobs };
  const portfolio = await openPortfolio(
    { ...registry(rows), 'busmatrix.yaml': JSON.stringify(settings) },
    minute(9 * DAY),
  );
  await portfolio.send(...runs);
  const bus = (at: number) => getBus(portfolio.tower, 'event_bus', { at: minute(at) });
  const stale = (...times: number[]) => Promise.all(times.map(async (at) => (await bus(at)).stale));
  return { ...portfolio, bus, stale };
}

test.each(['schedule', 'by schedule', 'By their schedule'])(
  "with fresh_within: %s, Friday's write lasts until Monday's grace and duration have passed",
  async (word) => {
    const { stale } = await watch({ a: { ...WRITER, schedule: WEEKDAYS } }, [], undefined, word);
    expect(await stale(SUNDAY + 720, MONDAY + 181, MONDAY + 182)).toEqual([false, false, true]);
  },
);

test("a writing job goes by its own schedule and grace, and the project's other jobs do not count", async () => {
  const { stale, bus } = await watch(
    { a: { ...WRITER, schedule: '0 * * * *' } },
    [
      { project: 'a', job: 'load', schedule: WEEKDAYS, grace: '3h' },
      { project: 'a', job: 'tidy', schedule: 'daily' },
    ],
    [write(FRIDAY + 120), write(FRIDAY + 200, { job: 'tidy', outputs: [] })],
  );
  expect(await stale(SUNDAY + 720, MONDAY + 300, MONDAY + 302)).toEqual([false, false, true]);
  expect(await bus(SUNDAY)).toMatchObject({
    fresh_within_ms: null,
    fresh_by_schedule: {
      schedules: [{ project_id: 'a', job: 'load', words: 'At 02:00, Monday to Friday', timezone: 'UTC' }],
      due: minute(MONDAY + 120),
      problem: null,
    },
  });
});

test.each([
  ['a live second writer', {}, true],
  ['a retired one', { lifecycle: 'sunset' }, false],
])('%s that is due on Sunday', async (_, fields, isStale) => {
  const { stale } = await watch({
    a: { ...WRITER, schedule: WEEKDAYS },
    b: { ...WRITER, schedule: 'Sun 06:00', ...fields },
  });
  expect(await stale(SUNDAY, SUNDAY + 720)).toEqual([false, isStale]);
});

test.each([
  ['began a little early', write(MONDAY + 100), false],
  ['only ended a little before it', write(SUNDAY, { ts_end: minute(MONDAY + 100) }), true],
])('a run that %s, for the due time', async (_, run, isStale) => {
  const usual = Array.from({ length: 20 }, (_, at) => write(at));
  const { stale } = await watch({ a: { ...WRITER, schedule: WEEKDAYS } }, [], [...usual, run]);
  expect(await stale(MONDAY + 720)).toEqual([isStale]);
});

test('a stale bus names the due time, and is a symptom of the missed run', async () => {
  const { tower } = await watch({ a: WRITER }, [{ project: 'a', job: 'load', schedule: WEEKDAYS }]);
  const { incidents, unmonitored } = await triage(tower, { at: minute(MONDAY + 720) });
  const summary =
    'event_bus should have been written by the run due 2026-03-09 02:00 UTC (at 02:00, Monday to Friday), and was last written 3 d ago.';
  expect(incidents).toMatchObject([{ kind: 'missed', job: 'load', symptoms: [{ kind: 'stale', summary }] }]);
  expect(unmonitored.buses).toEqual([]);
});

test.each([
  ['a job', { a: WRITER }, [write(0, { job: 'backfill' })], 'backfill of a'],
  ['a declared writer', { a: WRITER, b: WRITER }, [], 'b'],
  ['an unregistered writer', { a: WRITER }, [write(0, {}, 'guest')], 'load of guest'],
])('%s without a schedule leaves freshness unknown, and says so', async (_, rows, runs, name) => {
  const jobs = [{ project: 'a', job: 'load', schedule: WEEKDAYS }];
  const { tower, stale, scan } = await watch(rows, jobs, [write(FRIDAY + 120), ...runs]);
  expect(await stale(SUNDAY, MONDAY + 720)).toEqual([null, null]);
  expect((await triage(tower)).unmonitored.buses).toEqual(['event_bus']);
  expect((await scan()).notices).toContain(
    `event_bus should be fresh by its writers' schedules, and cannot be checked: ${name} writes it and has no schedule.`,
  );
});
