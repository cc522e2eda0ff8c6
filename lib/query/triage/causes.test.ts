import { openAlerting } from '@/test/support/alerting';
import { openPortfolio } from '@/test/support/portfolio';
import { jobRun, minute, record } from '@/test/support/records';
import { stoppedWork } from '@/test/support/stopped';
import { describe, expect, test } from 'vitest';
import { getRun } from '../runs/get-run';

const failed = (message = 'broken') => ({ status: 'failed', errors: [message] });
const skipped = { status: 'skipped' };
/** z feeds y, which feeds x and w, against the order of their names. */
const HISTORY = [
  jobRun('z', 0, [], ['z.csv']),
  jobRun('y', 2, ['z.csv'], ['y.csv']),
  jobRun('x', 4, ['y.csv'], ['x.csv']),
  jobRun('w', 6, ['x.csv', 'y.csv'], []),
  jobRun('apart', 8, [], ['apart.csv']),
];

async function open(runs: object[], jobs: object[] = [], files = {}) {
  const portfolio = await openPortfolio(
    { 'busmatrix.yaml': JSON.stringify({ jobs }), ...files },
    minute(2000),
  );
  await portfolio.send(...runs);
  const incidents = await stoppedWork(portfolio.tower);
  return {
    incidents,
    grouped: incidents.map(({ job, symptoms }) => [job, ...symptoms.map((one) => `${one.kind} ${one.job}`)]),
    page: async (job: string) => getRun(portfolio.tower, (await portfolio.runs({ job }))[0].id),
  };
}

describe('within a project', () => {
  test('a failure and its failed, skipped and missed victims are one incident', async () => {
    const { incidents, grouped, page } = await open(
      [
        ...HISTORY,
        jobRun('z', 100, [], [], failed('disk full')),
        jobRun('y', 102, [], [], skipped),
        jobRun('x', 104, [], [], failed()),
      ],
      [{ project: 'p', job: 'w', schedule: '0 2 * * *' }],
    );
    expect(grouped).toEqual([['z', 'skipped y', 'failed x', 'missed w']]);
    expect(incidents[0]).toMatchObject({
      affected: [],
      affected_jobs: ['y', 'x', 'w'].map((job) => ({ project_id: 'p', job })),
    });
    expect((await page('x')).diagnosis).toMatchObject({
      causes: [],
      cause_chain: [{ run: { job: 'z' }, via: 'data', dataset: 'y.csv', error: 'disk full' }],
      affected_jobs: [{ job: 'w' }],
    });
  });

  test('failures of one instant follow the flow', async () => {
    const { grouped, page } = await open([
      ...HISTORY,
      ...['w', 'x', 'y', 'z'].map((job) => jobRun(job, 100, [], [], failed())),
    ]);
    expect(grouped).toEqual([['z', 'failed y', 'failed x', 'failed w']]);
    expect((await page('x')).diagnosis?.cause_chain.map(({ run }) => run.job)).toEqual(['z', 'y']);
  });

  test.each([
    ['began first', [jobRun('y', 90, [], [], failed())], 'y'],
    ['is not downstream', [jobRun('apart', 110, [], [], failed())], 'apart'],
    ['had fresh input', [jobRun('y', 105, ['z.csv'], ['y.csv']), jobRun('x', 110, [], [], failed())], 'x'],
    [
      'had its input from a backfill',
      [jobRun('fix', 105, [], ['z.csv']), jobRun('y', 110, [], [], failed())],
      'y',
    ],
  ])('a failure that %s is its own incident', async (_, runs, job) => {
    const { grouped, page } = await open([...HISTORY, jobRun('z', 100, [], [], failed()), ...runs]);
    expect(grouped).toEqual([['z'], [job]]);
    expect((await page(job)).diagnosis?.cause_chain).toEqual([]);
  });

  const old = jobRun('z', 100, [], [], failed());
  const late = jobRun('y', 1700, [], [], failed());
  const succeeding = (job: string, outputs: string[], more = {}) => jobRun(job, 1600, [], outputs, more);
  test.each([
    ['its reader has outlived it', [succeeding('y', []), jobRun('z', 1650, [], [], failed())]],
    ['another project has taken over', [succeeding('new', ['/z.csv'], { project_id: 'q' })]],
  ])('a long failure explains nothing once %s', async (_, runs) => {
    const history = [jobRun('z', 0, [], ['/z.csv']), jobRun('y', 2, ['/z.csv'], []), old, late];
    expect((await open(history)).grouped).toEqual([['z', 'failed y']]);
    expect((await open([...history, ...runs])).grouped).toEqual([['z'], ['y']]);
  });

  test('trouble does not pass through an archived project', async () => {
    const runs = [
      jobRun('z', 0, [], ['/a']),
      record('gone', '1', 2, { inputs: ['/a'], outputs: ['/b'] }),
      jobRun('y', 4, ['/b'], []),
      old,
      late,
    ];
    const { grouped } = await open(runs, [], { 'projects.csv': 'project_id,lifecycle\ngone,archived\n' });
    expect(grouped).toEqual([['z'], ['y']]);
  });

  test("a sibling partition's success hides no cause", async () => {
    const { grouped } = await open([
      jobRun('z', 0, [], ['t/r=eu/x']),
      jobRun('y', 2, ['t/r=eu/x'], []),
      old,
      jobRun('us', 105, [], ['t/r=us/x']),
      late,
    ]);
    expect(grouped).toEqual([['z', 'failed y']]);
  });

  test("a job that leaves the bus to another of its project is not blamed for that bus's reader", async () => {
    const item = [{ bus: 'event_bus', item_id: 'x' }];
    const { grouped, page } = await open([
      jobRun('z', 0, [], []),
      jobRun('writer', 0, [], item),
      old,
      record('q', '1', 110, { inputs: item, ...failed() }),
    ]);
    expect(grouped).toEqual([['z'], ['q']]);
    expect((await page('q')).diagnosis?.cause_chain).toEqual([]);
  });

  test('a job that `matches` renames sends no recovery until it has one', async () => {
    const { send, tick, configure } = await openAlerting({});
    await send(jobRun('load_1', 11, [], [], failed()));
    expect(await tick(12)).toEqual(['Failed: p / load_1']);
    await configure({ jobs: [{ project: 'p', job: 'load', matches: 'load_*' }] });
    expect([await tick(13), await tick(14)]).toEqual([[], []]);
    await send(jobRun('load_2', 15, [], []));
    expect(await tick(17)).toEqual([expect.stringMatching(/^Resolved/)]);
  });

  test("a project's missed run follows from its job's, and not from its job's failure", async () => {
    const registry = { 'projects.csv': 'project_id,schedule\np,0 2 * * *\n' };
    const late = await open(HISTORY, [{ project: 'p', job: 'z', schedule: '0 2 * * *' }], registry);
    expect(late.grouped).toEqual([['z', 'missed null']]);
    expect((await open([...HISTORY, jobRun('z', 20, [], [], failed())], [], registry)).grouped).toEqual([
      ['z'],
      [null],
    ]);
  });

  test("a job's missed run follows its project's buses only while its own datasets are unknown", async () => {
    const { grouped } = await open(
      [record('up', '1', 10, failed()), jobRun('backup', 0, ['own.db'], []), jobRun('silent', 0, [], [])],
      ['backup', 'silent'].map((job) => ({ project: 'p', job, schedule: '0 2 * * *' })),
      { 'projects.csv': 'project_id,reads_buses,writes_buses\nup,,event_bus\np,event_bus,\n' },
    );
    expect(grouped).toEqual([['up', 'missed silent'], ['backup']]);
  });

  test('an input that was missing links a job that has never read it', async () => {
    const missing = [{ path: 'z.csv', resolution: 'missing' }];
    const { grouped, incidents } = await open([
      HISTORY[0],
      jobRun('z', 100, [], [], failed()),
      jobRun('new', 110, missing, [], failed()),
    ]);
    expect(grouped).toEqual([['z', 'failed new']]);
    expect(incidents[0].affected_jobs).toEqual([{ project_id: 'p', job: 'new' }]);
  });

  test('a skipped run with no failure upstream is nothing', async () => {
    expect((await open([...HISTORY, jobRun('y', 100, [], [], skipped)])).incidents).toEqual([]);
  });

  test('the alert says what to run again, and the victims send none', async () => {
    const { send, tick, receiver } = await openAlerting({});
    await send(...HISTORY, jobRun('z', 20, [], [], failed()));
    expect(await tick(22)).toEqual(['Failed: p / z']);
    await send(jobRun('y', 24, [], [], failed()), jobRun('x', 26, [], [], skipped));
    expect(await tick(30)).toEqual([]);
    expect(receiver.taken()[0].data).toMatchObject({
      text: expect.stringContaining('3 jobs to run again, in this order: y, x and w.'),
      affected_jobs: [{ job: 'y' }, { job: 'x' }, { job: 'w' }],
    });
  });
});

describe('a parent run', () => {
  const top = (more: object = failed('task failed')) =>
    jobRun('top', 100, [], [], { ts_end: minute(120), ...more });
  const child = (job: string, at: number, more: object, parent = 'top@100') =>
    jobRun(job, at, [], [], { parent_run_id: parent, ...more });
  const middle = child('middle', 101, { ...failed('exit 1'), ts_end: minute(119) });

  test('is one incident with its children, which leads with the deepest error', async () => {
    const { incidents, grouped, page } = await open([
      ...HISTORY,
      top(),
      middle,
      child('ok', 102, {}),
      child('z', 103, failed('disk full'), 'middle@101'),
    ]);
    expect(grouped).toEqual([['z', 'failed top', 'failed middle']]);
    expect(incidents[0]).toMatchObject({
      detail: 'disk full',
      affected_jobs: [{ job: 'y' }, { job: 'x' }, { job: 'w' }],
    });
    expect(await page('top')).toMatchObject({
      children: [{ job: 'middle' }, { job: 'ok' }],
      descendants: [
        { job: 'middle', depth: 1 },
        { job: 'z', depth: 2, error: 'disk full' },
        { job: 'ok', depth: 1 },
      ],
      diagnosis: {
        cause_chain: [{ run: { job: 'z' }, via: 'child' }, { run: { job: 'middle' } }],
        affected_jobs: { length: 3 },
      },
    });
    expect((await page('z')).parent).toMatchObject({ job: 'middle', run: { run_id: 'middle@101' } });
  });

  test.each([
    [
      'the child has no error',
      [child('a', 101, { status: 'failed' })],
      [['a', 'failed top']],
      'task failed (in top)',
    ],
    [
      'the child was mended later',
      [child('a', 101, failed('disk full')), jobRun('a', 200, [], [])],
      [['top']],
      'disk full (in a)',
    ],
    [
      'the child was retried in time',
      [child('a', 101, failed('disk full')), child('a', 105, {})],
      [['top']],
      'task failed',
    ],
    [
      'a sibling was aborted',
      [child('a', 102, failed('disk full')), child('b', 101, { status: 'aborted' })],
      [['a', 'failed top', 'failed b']],
      'disk full',
    ],
    [
      'its only child was aborted',
      [child('a', 101, { status: 'aborted' })],
      [['top', 'failed a']],
      'task failed',
    ],
    [
      'two children failed apart',
      [child('a', 101, failed('one')), child('b', 105, failed('two'))],
      [['a', 'failed top'], ['b']],
      'one',
    ],
  ])('when %s', async (_, children, expected, detail) => {
    const { incidents, grouped } = await open([top(), ...children]);
    expect(grouped).toEqual(expected);
    expect(incidents[0].detail).toBe(detail);
  });

  test("is no parent of another project's run unless that run names the project", async () => {
    const foreign = { ...failed(), parent_run_id: 'top@100' };
    expect((await open([top(), record('q', '1', 101, foreign)])).incidents).toHaveLength(2);
    expect(
      (await open([top(), record('q', '1', 101, { ...foreign, parent_project_id: 'p' })])).incidents,
    ).toHaveLength(1);
  });

  test('that is its own ancestor is still one incident, with a page', async () => {
    const { incidents, page } = await open([
      top({ ...failed(), parent_run_id: 'a@101' }),
      child('a', 101, failed()),
    ]);
    expect(incidents).toMatchObject([{ symptoms: { length: 1 } }]);
    expect((await page('top')).descendants).toMatchObject([{ job: 'a' }]);
  });
});
