import { registry } from '@/test/support/evidence';
import { openPortfolio } from '@/test/support/portfolio';
import { minute, record } from '@/test/support/records';
import { expect, test } from 'vitest';
import { viewOf } from '../../store/tower/view';
import { findTopology } from '../topology/edges';
import { findMissed } from './missed';

const DAY = 24 * 60;
const NIGHTLY = { project: 'sales', job: 'nightly', schedule: '0 2 * * *' };
const nightly = (day: number, fields = {}) =>
  record('sales', `n${day}`, day * DAY + 120, { job: 'nightly', ...fields });
const other = record('sales', 'other', 2 * DAY + 150, { job: 'other' });

async function missed(entry: object, runs: object[], at: number, rows: Parameters<typeof registry>[0] = {}) {
  const { tower, send } = await openPortfolio(
    { ...registry(rows), 'busmatrix.yaml': JSON.stringify({ jobs: [{ ...NIGHTLY, ...entry }] }) },
    minute(10 * DAY),
  );
  await send(...runs);
  const view = viewOf(tower, { at: minute(at) });
  return findMissed(view, (await findTopology(view)).lastRuns);
}

test("a job is missed although another job meets the project's schedule", async () => {
  expect(
    await missed({}, [nightly(0), other], 2 * DAY + 600, { sales: { schedule: '0 2 * * *' } }),
  ).toMatchObject([
    {
      project: 'sales',
      job: 'nightly',
      run: { runId: 'n0' },
      since: Date.parse('2026-03-02T02:00Z'),
      summary:
        'nightly of sales was due at 2026-03-03 02:00 UTC (0 2 * * *) and has not begun; its last run began 2026-03-01 02:00, 2 d ago. Schedule: At 02:00, every day.',
    },
  ]);
});

test.each([
  ['on time', {}, [nightly(0), nightly(1)], DAY + 600, {}, false],
  ['of a project that is not in the registry', {}, [nightly(0)], DAY + 600, {}, true],
  ['that has never run', {}, [other], 2 * DAY + 600, {}, true],
  ['inside the usual grace', {}, [nightly(0)], DAY + 170, {}, false],
  ['past its own grace', { grace: '30m' }, [nightly(0)], DAY + 170, {}, true],
  [
    'whose skipped run follows a miss',
    {},
    [nightly(0), nightly(2, { status: 'skipped' })],
    2 * DAY + 600,
    {},
    true,
  ],
  ['of a sunset project', {}, [nightly(0)], DAY + 600, { sales: { lifecycle: 'sunset' } }, false],
  [
    "not yet due in its project's zone",
    {},
    [nightly(0, { ts_start: minute(420), ts_end: minute(421) })],
    DAY + 300,
    { sales: { timezone: 'America/New_York' } },
    false,
  ],
  [
    'due in its own zone',
    { timezone: 'UTC' },
    [nightly(0)],
    DAY + 300,
    { sales: { timezone: 'America/New_York' } },
    true,
  ],
  [
    "under the project's alias",
    { project: 'shop' },
    [nightly(0), nightly(1)],
    DAY + 600,
    { sales: { aliases: 'shop' } },
    false,
  ],
  [
    'due by the second of its expressions',
    { schedule: ['0 2 * * *', 'Sun 08:00'] },
    [nightly(0)],
    600,
    {},
    true,
  ],
])('a job %s', async (_, entry, runs, at, rows, isMissed) => {
  expect((await missed(entry, runs, at, rows)).map(({ job }) => job)).toEqual(isMissed ? ['nightly'] : []);
});
