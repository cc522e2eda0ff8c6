import { registry } from '@/test/support/evidence';
import { asset } from '@/test/support/governance';
import { openPortfolio } from '@/test/support/portfolio';
import { minute, record } from '@/test/support/records';
import { utimesSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { futureNotices } from '../../store/history/run-notices';
import { viewOf } from '../../store/tower/view';
import { triage } from './triage';

type Rows = Parameters<typeof registry>[0];

const FRESH = { buses: { event_bus: { fresh_within: '2h' } } };
const CHAIN = {
  a: { reads_buses: '', writes_buses: 'event_bus' },
  b: { reads_buses: 'event_bus', writes_buses: 'summary_bus' },
  c: { reads_buses: 'summary_bus', writes_buses: '' },
};
const wrote = { outputs: [{ bus: 'event_bus', item_id: 'x' }], manifest_pointer: 's3://b/m.json' };
const failed = { status: 'failed' };
const silent = { status: undefined, ts_end: undefined };
const starved = (bus: string) => ({ ...failed, inputs: [{ bus, item_id: 'y', resolution: 'missing' }] });

async function watch(rows: Rows, runs: object[], settings = {}) {
  const declared = Object.entries(rows).map(([id, row]) => [
    id,
    { reads_buses: '', writes_buses: '', ...row },
  ]);
  const portfolio = await openPortfolio({
    ...registry(Object.fromEntries(declared)),
    'busmatrix.yaml': JSON.stringify(settings),
  });
  if (runs.length > 0) await portfolio.send(...runs);
  const at = (time: number | string) =>
    triage(portfolio.tower, { at: typeof time === 'string' ? time : minute(time) });
  const names = async (time: number | string) =>
    (await at(time)).incidents.map(({ kind, project_id, bus }) => `${kind} ${project_id ?? bus}`);
  return { ...portfolio, at, names };
}

test('a failure dates from the start of its streak, keeps its key, and ends with a success', async () => {
  const { at, names } = await watch(CHAIN, [
    record('a', 'r0', 0, failed),
    record('a', 'r1', 10),
    record('a', 'r2', 20, failed),
    record('a', 'r3', 30, { status: 'cancelled' }),
    record('a', 'other', 35, { job: 'other' }),
    record('a', 'r4', 40, { ts_end: minute(50) }),
  ]);
  const { key } = (await at(25)).incidents[0]!;
  expect((await at(45)).incidents).toMatchObject([
    { kind: 'failed', key, run_id: 'r3', since: minute(20), streak: 2, affected: ['b', 'c'], symptoms: [] },
  ]);
  expect([await names(15), await names(50)]).toEqual([[], []]);
});

test('silence becomes lost after six hours, until a late end or a later run', async () => {
  const { names, send } = await watch(CHAIN, [record('a', 'r1', 0, silent), record('c', 'r1', 0, silent)]);
  expect([await names(359), await names(361)]).toEqual([[], ['lost a', 'lost c']]);
  await send(record('a', 'r1', 0), record('c', 'r2', 100));
  expect(await names(361)).toEqual([]);
});

test('sunset and archived projects raise nothing and are not affected', async () => {
  const { at } = await watch(
    { ...CHAIN, b: { ...CHAIN.b, lifecycle: 'Sunset', schedule: '0 * * * *' }, d: { lifecycle: 'archived' } },
    [record('a', 'r', 0, failed), record('b', 'r', 0, failed), record('d', 'r', 0, silent)],
  );
  expect((await at(1000)).incidents).toMatchObject([{ project_id: 'a', affected: ['c'], symptoms: [] }]);
});

test('a write to an undeclared bus is a violation from its first run', async () => {
  const { at } = await watch(CHAIN, [
    record('c', 'r1', 0, wrote),
    record('c', 'r2', 10),
    record('c', 'r3', 20, wrote),
    record('c', 'r4', 30, wrote),
  ]);
  expect((await at(60)).incidents).toMatchObject([
    {
      kind: 'violation',
      rule: 'undeclared-write',
      project_id: 'c',
      bus: 'event_bus',
      run_id: 'r4',
      since: minute(20),
    },
  ]);
});

test('the detail of each kind says what is wrong, and not who', async () => {
  const rows = { ...CHAIN, d: {}, e: {}, f: { schedule: '0 0 * * *' } };
  const runs = [
    record('a', 'r', 0, wrote),
    record('b', 'r', 0, { ...failed, errors: [{ message: 'b failed: twice' }] }),
    record('c', 'r', 0, { outputs: [{ bus: 'chunk_bus' }] }),
    record('d', 'r', 0, silent),
    record('e', 'r', 0, { status: 'cancelled' }),
  ];
  const { incidents } = await (await watch(rows, runs, FRESH)).at(601);
  expect(Object.fromEntries(incidents.map((one) => [one.project_id ?? one.bus, one.detail]))).toEqual({
    b: 'b failed: twice',
    c: 'c wrote chunk_bus, but its writes_buses is empty.',
    d: 'It began a run and has been silent for more than 6 h.',
    e: 'Aborted. Its record gives no error.',
    f: `Due since ${minute(0).slice(0, 10)} 00:00 UTC; it has never run. Schedule: At 00:00, every day.`,
    event_bus: 'Expected every 2 h; last written 10 h ago.',
  });
});

test("a drift dates from its file's last change, or from a later version", async () => {
  const contracts = { assets: 'assets', deployed: [{ asset: 'note@^1', path: 'live.json' }] };
  const { tower, dir, clock, write, scan } = await watch({}, [], { contracts });
  const register = async (version: string, at: number) => {
    clock.now = Date.parse(minute(at));
    await write({ [`assets/${version}.json`]: asset('note', version) });
    await scan();
    clock.now = Date.parse(minute(500));
  };
  await write({ 'live.json': { type: 'string' } });
  utimesSync(`${dir}/live.json`, new Date(minute(20)), new Date(minute(20)));
  await register('1.0.0', 10);
  expect((await triage(tower)).incidents).toMatchObject([{ rule: 'contract-drift', since: minute(20) }]);
  await register('1.1.0', 30);
  expect((await triage(tower)).incidents).toMatchObject([{ since: minute(30) }]);
});

describe('stale', () => {
  test.each([
    ['an old run imported later', record('a', 'r2', -500, wrote), true],
    [
      'a failed write',
      record('a', 'r2', 60, {
        ...wrote,
        ...failed,
        job: 'other',
        ts_start: minute(150),
        ts_end: minute(151),
      }),
      true,
    ],
    ['a success with no outputs', record('a', 'r2', 60), true],
    ["another project's empty success", record('c', 'r2', 60, { status: 'empty_success' }), true],
    ["the writer's empty success", record('a', 'r2', 60, { status: 'empty_success' }), false],
    [
      'one that began before the write',
      record('a', 'r2', -5, { status: 'empty_success', ts_end: minute(60) }),
      false,
    ],
  ])('after %s: %s', async (_, run, isStale) => {
    const { names } = await watch(CHAIN, [record('a', 'r1', 0, wrote), run], FRESH);
    expect(await names(121)).toEqual([]);
    expect((await names(160)).includes('stale event_bus')).toBe(isStale);
  });
});

describe('missed', () => {
  test.each([
    ['inside the grace', '0 12 * * *', -720, 1, 780, false],
    ['past the grace and the duration', '0 12 * * *', -720, 1, 782, true],
    ['inside a long usual duration', '0 12 * * *', -720, 120, 899, false],
    ['past it', '0 12 * * *', -720, 120, 901, true],
    ['begun 59 minutes early', '0 12 * * *', 661, 1, 900, false],
    ['begun 61 minutes early', '0 12 * * *', 659, 1, 900, true],
    ['begun late', '0 12 * * *', 850, 1, 900, false],
    ['less than half a period early', '0/20 * * * *', 11, 1, 85, false],
    ['more than half a period early', '0/20 * * * *', 9, 1, 85, true],
  ])('%s', async (_, schedule, start, takes, now, isMissed) => {
    const { names } = await watch({ a: { schedule } }, [
      record('a', 'r', start, { ts_end: minute(start + takes) }),
    ]);
    expect(await names(now)).toEqual(isMissed ? ['missed a'] : []);
  });

  const NIGHTLY = { a: { schedule: '0 2 * * *', timezone: 'Europe/Copenhagen' } };
  const ran = (time: string) =>
    record('a', time, 0, { ts_start: `2026-${time}:00Z`, ts_end: `2026-${time}:30Z` });

  test.each([
    ['the skipped hour', '2026-03-28T12:00Z', ['03-28T01:00', '03-29T01:00', '03-30T00:00']],
    ['the first of the repeated hours', '2026-10-24T12:00Z', ['10-24T00:00', '10-25T00:00', '10-26T01:00']],
    ['the second of them', '2026-10-24T12:00Z', ['10-24T00:00', '10-25T01:00', '10-26T01:00']],
  ])('no false alarm in Copenhagen over %s', async (_, from, starts) => {
    const { names } = await watch(NIGHTLY, starts.map(ran));
    for (let step = 0; step < 96; step++)
      expect(await names(new Date(Date.parse(from) + step * 1_800_000).toISOString())).toEqual([]);
  });

  test('a true alarm gives the due time, the zone and the last run, and dates from the first miss', async () => {
    const { at } = await watch(NIGHTLY, [ran('03-28T01:00')]);
    expect((await at('2026-03-30T06:00Z')).incidents).toMatchObject([
      {
        since: '2026-03-29T01:00:00.000Z',
        summary: expect.stringMatching(
          /due at 2026-03-30 02:00 Europe\/Copenhagen.*last run began 2026-03-28 02:00/,
        ),
      },
    ]);
  });
});

describe('causes', () => {
  test('one writer fails and thirty readers go quiet: one incident, then none', async () => {
    const readers = Array.from({ length: 30 }, (_, at) => `r${at + 10}`);
    const rows = readers.map((id) => [id, { reads_buses: 'event_bus', schedule: '30 * * * *' }]);
    const { at, names } = await watch(
      { a: CHAIN.a, ...Object.fromEntries(rows) },
      [
        record('a', 'ok', 0, wrote),
        record('a', 'bad', 60, failed),
        record('a', 'back', 300, wrote),
        ...readers.flatMap((id) => [record(id, '1', 30), record(id, '2', 330)]),
      ],
      FRESH,
    );
    const { incidents } = await at(290);
    expect(incidents).toMatchObject([{ kind: 'failed', project_id: 'a', affected: readers }]);
    expect(incidents[0]!.symptoms).toHaveLength(31);
    expect(await names(335)).toEqual([]);
  });

  const [a, b, c] = [
    record('a', 'a1', 10, failed),
    record('b', 'b1', 20, starved('event_bus')),
    record('c', 'c1', 30, starved('summary_bus')),
  ];
  test.each([
    ['a chain of starved readers', [a, b, c], ['failed a']],
    [
      'a reader that failed first',
      [{ ...a, ts_start: minute(25), ts_end: minute(26) }, b],
      ['failed a', 'failed b'],
    ],
    ['a reader that did not read the bus', [a, record('b', 'b1', 20, failed)], ['failed a', 'failed b']],
    [
      'a bus that the cause has written since',
      [a, record('a', 'a2', 15, { ...wrote, job: 'other' }), b],
      ['failed a', 'failed b'],
    ],
    ['a lost cause', [record('a', 'a1', 10, silent), b], ['lost a']],
    ['a cause that has recovered', [a, b, c, record('a', 'a2', 40, wrote)], ['failed b']],
  ])('%s', async (_, runs, expected) => {
    expect(await (await watch(CHAIN, runs)).names(500)).toEqual(expected);
  });

  test("a symptom's own error stays visible", async () => {
    const { at } = await watch(CHAIN, [a, { ...b, errors: ['nothing to read'] }]);
    expect((await at(60)).incidents[0]!.symptoms).toMatchObject([
      { run_id: 'b1', summary: 'b failed: nothing to read' },
    ]);
  });

  test('in a cycle the earlier failure is the cause', async () => {
    const { at } = await watch({ ...CHAIN, a: { ...CHAIN.a, reads_buses: 'summary_bus' } }, [
      record('a', 'a1', 25, starved('summary_bus')),
      b,
    ]);
    expect((await at(60)).incidents).toMatchObject([{ project_id: 'b', affected: ['a', 'c'] }]);
  });

  test('a stale bus is a symptom of a missed run before it, and not of one after it', async () => {
    const scheduled = (schedule: string) =>
      watch({ ...CHAIN, a: { ...CHAIN.a, schedule } }, [record('a', 'a1', 0, wrote)], FRESH);
    expect(await (await scheduled('0 * * * *')).names(600)).toEqual(['missed a']);
    expect(await (await scheduled('0 */6 * * *')).names(600)).toEqual(['missed a', 'stale event_bus']);
  });
});

test('a mute silences one job through its last day, also under an old name', async () => {
  const { at, names } = await watch(
    { a: { aliases: 'old' } },
    [record('old', 'r1', 0, { ...failed, job: 'x' }), record('a', 'r2', 0, { ...failed, job: 'y' })],
    { mutes: [{ project: 'old', job: 'x', until: '2026-03-01', reason: 'known' }] },
  );
  expect(await at(1439)).toMatchObject({
    incidents: [{ job: 'y' }],
    muted: [{ project_id: 'a', job: 'x', reason: 'known' }],
  });
  expect(await names(1441)).toHaveLength(2);
});

test('a success dated next year ends no incident, and is pointed out', async () => {
  const rows = { a: { ...CHAIN.a, schedule: '0 * * * *' } };
  const files = { ...registry(rows), 'busmatrix.yaml': JSON.stringify(FRESH) };
  const { tower, send } = await openPortfolio(files, minute(600));
  await send(record('a', 'old', 0, wrote), record('a', 'bad', 10, failed), record('a', 'worse', 20, failed));
  const before = await triage(tower);
  await send(record('a', 'skew', 365 * 24 * 60, wrote));

  const troubles = ({ incidents }) =>
    incidents.map(({ kind, since, streak, symptoms }) => [kind, since, streak, symptoms]);
  expect(JSON.stringify(troubles(before))).toMatch(/failed.*missed.*stale|failed.*stale.*missed/);
  expect(troubles(await triage(tower))).toEqual(troubles(before));
  expect(await futureNotices(viewOf(tower))).toEqual([
    expect.stringContaining('Run skew of a is dated 2027-03-01'),
  ]);
});
