import { registry } from '@/test/support/evidence';
import { openPortfolio } from '@/test/support/portfolio';
import { jobRun, minute, record } from '@/test/support/records';
import { expectTrueRollups } from '@/test/support/rollups';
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
  expect((await getImpact(tower, 'event_bus')).jobs).toEqual({ upstream: [a, b], downstream: [q] });
  expect(await getImpact(tower, 'p', { job: 'a' })).toMatchObject({
    downstream: ['q'],
    jobs: { downstream: [b, q] },
  });
  await expect(getImpact(tower, 'p', { job: 'nothing' })).rejects.toThrow('No job of p is named "nothing".');
  await expect(getImpact(tower, 'event_bus', { job: 'a' })).rejects.toThrow('is a bus');
});
