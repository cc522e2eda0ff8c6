import fc from 'fast-check';
import { expect, test } from 'vitest';
import { buildJobNetwork, jobsAround } from './job-network';
import { viewOf } from './view';

const ref = (name: string) => {
  const [job, project_id = 'p'] = name.split('@');
  return { project_id, job };
};
const id = (name: string) => `job:${ref(name).project_id}/${ref(name).job}`;

/** Each job, as `name` or `name@project`, with what it reads and what it writes. */
function networkOf(jobs: Record<string, string[][]>, { overlaps = [], states = {}, incidents = [] } = {}) {
  const edges = Object.entries(jobs).flatMap(([name, [reads = [], writes = []]]) => [
    ...reads.map((dataset) => ({ ...ref(name), dataset, direction: 'read' })),
    ...writes.map((dataset) => ({ ...ref(name), dataset, direction: 'write' })),
  ]);
  const lineage = {
    jobs: Object.keys(jobs).map((name) => ({
      ...ref(name),
      trouble: null,
      quiet: null,
      last_run: { status: 'success' },
      ...states[name],
    })),
    datasets: [...new Set(edges.map(({ dataset }) => dataset))].map((name) => ({ name, bus: null })),
    edges,
    overlaps: overlaps.map(([written, read]) => ({ written, read })),
  };
  return buildJobNetwork(lineage, incidents);
}

const labels = ({ elements }, kind) =>
  elements.filter(({ data }) => data.kind === kind).map(({ data }) => data.label);
const lines = ({ elements }) =>
  elements
    .filter(({ group }) => group === 'edges')
    .map(({ data }) => `${data.source} ${data.target}`.replace(/job:p\/|dataset:/g, ''))
    .sort();
const names = (nodes) => nodes.map(({ name }) => name).sort();
const range = (count, name) => Array.from({ length: count }, (_, at) => name + at);

test('a hundred files are one line, or one node when datasets are shown', () => {
  const network = networkOf({
    a: [[], [...range(100, 'part'), ...range(100, 'once')]],
    b: [range(100, 'part')],
  });
  expect(lines(viewOf(network, '', null))).toEqual(['a b']);
  expect(labels(viewOf(network, '', null), 'dataset')).toEqual([]);
  expect(labels(viewOf(network, '', null, true), 'dataset')).toEqual([
    'part0\nand 99 more',
    'once0\nand 99 more',
  ]);
  expect(lines(viewOf(network, 'dataset:part7', null))).toEqual(['a part7', 'part7 b']);
});

test('a dataset of many writers and many readers stands between them', () => {
  const network = networkOf(
    Object.fromEntries([
      ...range(20, 'w').map((job) => [job, [[], ['hub']]]),
      ...range(20, 'r').map((job) => [job, [['hub']]]),
    ]),
  );
  expect(lines(viewOf(network, '', null))).toHaveLength(40);
});

test('a folder links its reader to the writer of a file in it, and two files in it stay apart', () => {
  const network = networkOf(
    { file: [[], ['out/a']], folder: [[], ['out']], all: [['out']], other: [['out/b']] },
    {
      overlaps: [
        ['out/a', 'out'],
        ['out', 'out/b'],
      ],
    },
  );
  expect(lines(viewOf(network, '', null))).toEqual(['file all', 'folder all', 'folder other']);
  expect(names(jobsAround(network, id('file'), 'downstream'))).toEqual(['all']);
  expect(lines(viewOf(network, 'dataset:out/b', '1'))).toEqual([
    'folder other',
    'folder out/b',
    'out/b other',
  ]);
});

test('jobs without a link are listed beside the picture, trouble first, and drawn when selected', () => {
  const jobs = { a: [[], ['x']], b: [['x']], own: [['state'], ['state']], 'broken@q': [] };
  const network = networkOf(jobs, { states: { 'broken@q': { trouble: 'failed' } } });
  const view = viewOf(network, '', null);
  expect([labels(view, 'cluster'), labels(view, 'job')]).toEqual([['p'], ['a', 'b']]);
  expect(view.unlinked.map(({ name }) => name)).toEqual(['broken', 'own']);
  for (const selected of [id('broken@q'), 'project:q'])
    expect(labels(viewOf(network, selected, null), 'job')).toEqual(['a', 'b', 'broken\nFailed']);
});

test('where no job has a link they are drawn, and no failure is among those left out', () => {
  const jobs = Object.fromEntries(range(200, 'j').map((job) => [job, []]));
  const view = viewOf(networkOf(jobs, { states: { j199: { trouble: 'lost' } } }), '', null);
  expect(view).toMatchObject({ centre: null, shown: 150, unlinked: { length: 50 } });
  expect(labels(view, 'job')).toContain('j199\nLost');
});

test('a job says its own trouble before that of others, and a broken rule blocks nothing', () => {
  const states = {
    failed: { trouble: 'failed' },
    missed: { trouble: 'missed' },
    skipped: { last_run: { status: 'skipped' } },
    blocked: {},
    ruled: {},
    unknown: { last_run: { status: 'unknown' } },
    never: { last_run: null },
  };
  const incidents = [
    { kind: 'failed', affected_jobs: ['failed', 'missed', 'skipped', 'blocked'].map(ref) },
    { kind: 'violation', affected_jobs: [ref('ruled')] },
  ];
  const { nodes } = networkOf(Object.fromEntries(Object.keys(states).map((job) => [job, []])), {
    states,
    incidents,
  });
  expect(
    Object.keys(states)
      .map((job) => nodes.get(id(job)).health)
      .map(({ tone, label }) => `${tone} ${label}`),
  ).toEqual([
    'bad Failed',
    'warn Missed',
    'warn Skipped',
    'warn Blocked',
    'good Success',
    'idle Unknown',
    'idle No runs',
  ]);
});

test('a chain of 200 jobs opens around the failure, also when its project is selected', () => {
  const chain = Object.fromEntries(range(200, 'j').map((job, at) => [job, [[`d${at}`], [`d${at + 1}`]]]));
  const network = networkOf(chain, { states: { j120: { trouble: 'failed' } } });
  for (const selected of ['', 'project:p'])
    expect(viewOf(network, selected, null)).toMatchObject({
      centre: { name: 'j120' },
      shown: 7,
      hidden: 193,
    });
  expect(labels(viewOf(network, id('j5'), '1'), 'job')).toEqual(['j4', 'j5', 'j6']);
});

test('the jobs around a project are those that a plain search finds, its own included', () => {
  const datasets = fc.uniqueArray(fc.constantFrom(...'uvwxyz'), { maxLength: 2 });
  const all = ['a', 'b', 'c', 'd@q', 'e@q', 'f@r'];
  fc.assert(
    fc.property(
      fc.record(Object.fromEntries(all.map((job) => [job, fc.tuple(datasets, datasets)]))),
      (jobs) => {
        const feeds = (from, to) =>
          from !== to && jobs[from][1].some((dataset) => jobs[to][0].includes(dataset));
        for (const side of ['upstream', 'downstream'] as const) {
          const next = (job) =>
            all.filter((other) => (side === 'upstream' ? feeds(other, job) : feeds(job, other)));
          const found = new Set(['a', 'b', 'c'].flatMap(next));
          for (const job of found) for (const other of next(job)) found.add(other);
          expect(names(jobsAround(networkOf(jobs), 'project:p', side))).toEqual(
            [...found].map((job) => job[0]).sort(),
          );
        }
      },
    ),
    { seed: 15, numRuns: 200 },
  );
});
