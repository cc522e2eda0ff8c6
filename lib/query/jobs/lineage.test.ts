import { registry } from '@/test/support/evidence';
import { openPortfolio } from '@/test/support/portfolio';
import { jobRun, minute, record } from '@/test/support/records';
import { expectTrueRollups } from '@/test/support/rollups';
import { stoppedWork } from '@/test/support/stopped';
import { expect, test } from 'vitest';
import { prune } from '../../service/upkeep/prune';
import { rebuild } from '../../service/upkeep/rebuild';
import { getImpact } from '../topology/impact';
import { getLineage } from './get-lineage';

const DAY = 24 * 60;

async function open(runs: object[], files = {}) {
  const portfolio = await openPortfolio(files, minute(100 * DAY));
  await portfolio.send(...runs);
  return {
    ...portfolio,
    edges: async (at?: string) =>
      (await getLineage(portfolio.tower, { at })).edges.map(
        (one) => `${one.job} ${one.direction} ${one.dataset}`,
      ),
    downstream: async (job: string, project = 'p') =>
      (await getImpact(portfolio.tower, project, { job })).jobs.downstream.map((one) => one.job),
  };
}

test("each day's file is one dataset, which links its writer and its reader", async () => {
  const { tower } = await open(
    [1, 2].flatMap((day) => [
      jobRun('make', day * DAY, [], [`out/2026-03-0${day}.csv`]),
      jobRun('use', day * DAY + 5, [`./out/2026-03-0${day}.csv`], []),
    ]),
  );
  expect(await getLineage(tower)).toMatchObject({
    jobs: [{ job: 'make' }, { job: 'use' }],
    datasets: [{ name: 'out/{date}.csv', bus: null }],
    edges: [
      { project_id: 'p', job: 'make', direction: 'write', run_count: 2, last_used: minute(2 * DAY) },
      { project_id: 'p', job: 'use', direction: 'read', dataset: 'out/{date}.csv' },
    ],
  });
});

test.each([
  ['s3://lake/orders/dt=2026-03-01/part-0.parquet', 's3a://lake/orders/', true],
  ['s3://lake/orders', 's3://lake/orders/dt=2026-03-01', true],
  ['out/a.csv', 'out', true],
  ['out/a.csv', 'out/*.csv', true],
  ['out/2026-03-01.csv', 'out/*.csv', true],
  ['out/2026/03/01.csv', 'out/2026/03', true],
  ['out/2026/03/01.csv', 'out/2026/03/*.csv', true],
  ['out/2026/03/01/a.csv', 'out/2026/*/*/a.csv', true],
  ['out/2026-03-01.csv', 'out/2026-03-*.csv', true],
  ['out/2026-03-01.csv', 'out/2026-*-*.csv', true],
  ['out/s_20260301.csv', 'out/s_2026*.csv', true],
  ['out/s_20260301.csv', 'out/s_????????.csv', true],
  ['out/s_20260301.csv', 'out/s_[0-9]*.csv', true],
  ['t/part-00003.parquet', 't/part-0*', true],
  ['runs/2026-03-01/01_orders.csv', 'runs/2026-03-01', true],
  ['out/a.csv', '.', true],
  ['postgres://etl:one@db/dw/orders', 'postgresql://reader:two@db/dw/orders', true],
  ['https://h/v.csv?token=AAA', 'https://h/v.csv?token=BBB', true],
  ['kafka://broker/payments.log', 'kafka://broker/payments.log', true],
  ['s3://lake/job.log', 's3://lake/job.log', false],
  ['abfss://one@account/a', 'abfss://two@account/a', false],
  ['arn:aws:glue:eu-west-1:111122223333/t', 'arn:aws:glue:eu-west-1:444455556666/t', false],
  ['out/eu.csv', 'out/2026-*.csv', false],
  ['out/a.json', 'out/*.csv', false],
  ['out/a.csv', 'out/b.csv', false],
  ['out/2026-03-01.csv', 'out/b.csv', false],
  ['out/orders_old/a.csv', 'out/orders', false],
  ['s3://lake-123456789012/a', 's3://lake-210987654321/a', false],
  [{ bus: 'event_bus', item_id: 'a' }, { bus: 'event_bus', item_id: 'b' }, true],
  [{ bus: 'event_bus', item_id: 'a', path: 'bus/a.json' }, { bus: 'event_bus', item_id: 'a' }, true],
  [{ bus: 'event_bus', item_id: 'a' }, { bus: 'event_bus', item_id: 'a', path: 'bus/a.json' }, true],
  [{ bus: 'event_bus', path: 'bus/a.json' }, 'bus/a.json', true],
  [{ bus: 'event_bus', path: 'bus/a.json' }, { bus: 'event_bus', path: 'bus/b.json' }, false],
  [{ bus: 'event_bus', item_id: 'a' }, { bus: 'chunk_bus', item_id: 'a' }, false],
  [{ path: 'a.csv', promotion_status: 'staged' }, 'a.csv', false],
])('a write of %j and a read of %j are linked: %s', async (written, read, isLinked) => {
  const { downstream } = await open([jobRun('make', 0, [], [written]), jobRun('use', 5, [read], [])]);
  expect(await downstream('make')).toEqual(isLinked ? ['use'] : []);
});

test('two files are not linked through the folder that holds both', async () => {
  const { downstream } = await open([
    jobRun('a', 0, [], ['out/a.csv']),
    jobRun('zip', 5, ['out'], []),
    jobRun('b', 5, ['out/b.csv'], []),
  ]);
  expect(await downstream('a')).toEqual(['zip']);
});

test('logs, manifests, indexes and records are no datasets', async () => {
  const none = [
    'job.log',
    'job.log.1.gz',
    'said.txt',
    'm.json',
    'bus/list.json',
    'runs.jsonl',
    'x.run_record.json',
  ];
  const { edges } = await open(
    [jobRun('a', 0, none, [...none, 'data.csv'], { log_path: 'said.txt', manifest_pointer: 'm.json' })],
    { 'busmatrix.yaml': 'sources: [runs.jsonl]\nbuses: { event_bus: { index: bus/list.json } }' },
  );
  expect(await edges()).toEqual(['a write data.csv']);
});

test('relative paths of different projects stay apart, with roots or without', async () => {
  const runs = [
    record('a', '1', 0, { outputs: ['out.csv'] }),
    record('b', '1', 5, { inputs: ['out.csv'] }),
    record('c', '1', 0, { outputs: ['out.csv'] }),
    record('d', '1', 5, { inputs: ['out.csv'] }),
  ];
  const { edges, downstream } = await open(
    runs,
    registry({ c: { root: 'at/2026-03-01' }, d: { root: 'at/2026-04-01' } }),
  );
  expect(await edges()).toEqual([
    'a write out.csv (a)',
    'b read out.csv (b)',
    'c write at/2026-03-01/out.csv',
    'd read at/2026-04-01/out.csv',
  ]);
  expect([await downstream('a', 'a'), await downstream('c', 'c')]).toEqual([[], []]);
});

test('an edge ages out after 30 days of successes without it, and not while the job fails or rests', async () => {
  const { edges, send } = await open([jobRun('a', 0, [], ['old.csv']), jobRun('b', 0, [], ['b.csv'])]);
  await send(jobRun('a', 29 * DAY, [], ['new.csv']), jobRun('b', 40 * DAY, [], [], { status: 'failed' }));
  expect(await edges()).toEqual(['a write new.csv', 'a write old.csv', 'b write b.csv']);
  await send(jobRun('a', 31 * DAY, [], ['new.csv']));
  expect(await edges()).toEqual(['a write new.csv', 'b write b.csv']);
  expect(await edges(minute(DAY))).toEqual(['a write old.csv', 'b write b.csv']);
});

test('of files that do not fold only the newest are listed, and a reader that lags stays linked', async () => {
  const writes = Array.from({ length: 150 }, (_, at) => jobRun('a', at + 5, [], [`inbox/n${at}.json`]));
  const { edges, downstream } = await open([
    ...[0, 1].map((at) => jobRun('a', at, [], ['weekly.csv'])),
    ...writes,
    jobRun('b', 200, ['inbox/n0.json'], []),
  ]);
  expect(await edges()).toHaveLength(103);
  expect(await edges()).toContain('a write weekly.csv');
  expect(await downstream('a')).toEqual(['b']);
});

test('the rollup follows a run that is completed, renamed, pruned and rebuilt', async () => {
  const { tower, edges, send, write } = await open([
    jobRun('load_1', 0, [], ['gone.csv']),
    jobRun('load_2', 10, ['in.csv'], [], { status: 'running', ts_end: undefined }),
  ]);
  await send(jobRun('load_2', 10, ['in.csv'], ['out.csv']));
  await write({ 'busmatrix.yaml': "jobs: [{ project: p, job: load, matches: 'load_*' }]" });
  expect(await edges()).toEqual(['load read in.csv', 'load write gone.csv', 'load write out.csv']);
  await prune(tower, { olderThan: 1 });
  await expectTrueRollups(tower.store);
  expect(await edges()).toEqual(['load read in.csv', 'load write out.csv']);
  await rebuild(tower);
  expect(await edges()).toEqual(['load read in.csv', 'load write out.csv']);
  expect(await tower.store.read.db.select().from(tower.store.read.t.datasets)).toHaveLength(2);
});

test('the impact of a project leaves out its own jobs, and that of a bus starts at its users', async () => {
  const { tower } = await open([
    jobRun('a', 0, [], ['a.csv']),
    jobRun('b', 5, ['a.csv'], [{ bus: 'event_bus', item_id: 'x' }]),
    record('q', '1', 10, { inputs: [{ bus: 'event_bus', item_id: 'x' }] }),
  ]);
  const [a, b, q] = [
    { project_id: 'p', job: 'a' },
    { project_id: 'p', job: 'b' },
    { project_id: 'q', job: 'q' },
  ];
  expect((await getImpact(tower, 'p')).jobs).toEqual({ upstream: [], downstream: [q] });
  expect((await getImpact(tower, 'p')).linked_jobs).toBe(2);
  expect((await getImpact(tower, 'event_bus')).jobs).toEqual({ upstream: [a, b], downstream: [q] });
  expect(await getImpact(tower, 'p', { job: 'a' })).toMatchObject({
    downstream: ['q'],
    jobs: { downstream: [b, q] },
  });
  await expect(getImpact(tower, 'p', { job: 'nothing' })).rejects.toThrow('No job of p is named "nothing".');
  await expect(getImpact(tower, 'event_bus', { job: 'a' })).rejects.toThrow('is a bus');
});

test('BigQuery projects that differ in a number stay apart', async () => {
  const event = (name: string) => ({
    eventType: 'COMPLETE',
    eventTime: minute(0),
    run: { runId: name },
    job: { namespace: 'p', name: 'a' },
    outputs: [{ namespace: 'bigquery', name: `${name}.sales.orders_20260301` }],
  });
  expect(await (await open([event('acme-260301'), event('acme-260302')])).edges()).toEqual([
    'a write bigquery/acme-260301.sales.orders_{date}',
    'a write bigquery/acme-260302.sales.orders_{date}',
  ]);
});

test('the order holds where data leaves a project and comes back', async () => {
  const q = { project_id: 'q' };
  const { tower } = await open([
    jobRun('first', 0, [], ['/1']),
    jobRun('z', 2, ['/1'], ['/2'], q),
    jobRun('second', 4, ['/2'], ['/3']),
    jobRun('a', 6, ['/3'], [], q),
  ]);
  expect((await getImpact(tower, 'p')).jobs.downstream.map(({ job }) => job)).toEqual(['z', 'a']);
});

test("an edge's last use falls back past many runs without it", async () => {
  const between = Array.from({ length: 250 }, (_, at) => jobRun('a', 10 + at, [], []));
  const ended = jobRun('a', 500, [], ['x.csv'], { ts_start: undefined });
  const { tower, send } = await open([jobRun('a', 5, [], ['x.csv']), ...between, ended]);
  await send({ ...ended, ts_start: minute(1), ts_end: undefined, status: 'running' });
  expect((await getLineage(tower)).edges).toMatchObject([{ run_count: 2, last_used: minute(5) }]);
});

test('a prune leaves open incidents as they were, and joined names stay pruned', async () => {
  const failed = (error: string, more = {}) => ({ status: 'failed', error, ...more });
  const runs = [
    jobRun('load_0', 0, [], ['a.csv']),
    jobRun('load_1', 5, [], ['a.csv']),
    jobRun('use', 7, ['a.csv'], []),
    jobRun('load_2', 10, [], [], failed('first')),
    jobRun('use', 20, [], [], failed('starved')),
    jobRun('load_3', 30, [], [], failed('again')),
    jobRun('top', 40, [], [], failed('task failed')),
    jobRun('kid', 40, [], [], failed('disk full', { parent_run_id: 'top@40' })),
    jobRun('kid', 50, [], []),
  ];
  const { tower, scan, write } = await openPortfolio(
    {
      'runs.jsonl': runs,
      'busmatrix.yaml': "sources: [runs.jsonl]\njobs: [{ project: p, job: load, matches: 'load_*' }]",
    },
    minute(DAY),
  );
  await scan();
  const told = async () =>
    (await stoppedWork(tower)).map(({ summary, symptoms }) => [summary, symptoms.length]);
  const before = await told();
  expect(await prune(tower, { olderThan: 1 })).toMatchObject({ pruned: 1 });
  expect(await told()).toEqual(before);
  await write({ 'runs.jsonl': runs.toReversed() });
  expect(await scan()).toMatchObject({ accepted: 0 });
});
