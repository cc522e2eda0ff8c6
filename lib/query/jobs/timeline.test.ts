import { openPortfolio } from '@/test/support/portfolio';
import { minute, record } from '@/test/support/records';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { timelineQuery } from '../../model/shapes/queries';
import { triage } from '../triage/triage';
import { getTimeline } from './timeline';

const DAY = 24 * 60;
const NOW = 30 * DAY;

async function open(settings: object = {}, schedule = '', now = NOW) {
  const portfolio = await openPortfolio(
    {
      'busmatrix.yaml': JSON.stringify(settings),
      'projects.csv': `project_id,reads_buses,writes_buses,schedule\np,,,${schedule}\n`,
    },
    minute(now),
  );
  const timeline = (query: object = {}) => getTimeline(portfolio.tower, timelineQuery.parse(query));
  return { ...portfolio, timeline, rows: async (query?: object) => (await timeline(query)).rows };
}

const run = (job: string, start: number, fields: object = {}) =>
  record('p', `${job}-${start}`, start, { job, ...fields });
const every = (step: number, from: number, to: number) =>
  Array.from({ length: Math.ceil((to - from) / step) }, (_, n) => from + n * step);
const bar = (status: string, from: number, to: number, runs = 1) => ({
  status,
  from: minute(from),
  to: minute(to),
  runs,
});

test('draws every run that touches the window, however it began or ended', async () => {
  const { send, rows, runs } = await open();
  const running = { status: 'running', ts_end: undefined };
  await send(
    run('before', NOW - DAY - 30),
    run('instant', NOW - 60, { ts_start: undefined }),
    run('long', NOW - 9 * DAY, { ts_end: minute(NOW - 100) }),
    run('long', NOW - 20 * DAY, { ts_end: minute(NOW - 2 * DAY) }),
    run('lost', NOW - 600, running),
    run('lost', NOW - 5 * DAY, running),
    run('reaches', NOW - DAY - 30, { ts_end: minute(NOW - DAY + 20) }),
    run('reversed', NOW - 50, { ts_end: minute(NOW - 55) }),
    run('running', NOW - 10, running),
    run('skewed', NOW + 300, { status: 'error' }),
    run('skewed far', NOW + 90 * DAY, { status: 'error' }),
    run('timeless', 0, { status: 'error', ts_start: undefined, ts_end: undefined }),
  );
  const found = await rows();
  expect(found).toMatchObject([
    { job: 'instant', bars: [bar('success', NOW - 59, NOW - 59)] },
    { job: 'long', bars: [bar('success', NOW - 9 * DAY, NOW - 100)] },
    { job: 'lost', bars: [bar('lost', NOW - 600, NOW - 600)] },
    { job: 'reaches', bars: [bar('success', NOW - DAY - 30, NOW - DAY + 20)] },
    { job: 'reversed', bars: [bar('success', NOW - 50, NOW - 50)] },
    { job: 'running', bars: [bar('running', NOW - 10, NOW)] },
    { job: 'skewed', bars: [bar('error', NOW, NOW)] },
    { job: 'skewed far', bars: [bar('error', NOW, NOW)] },
    { job: 'timeless', bars: [bar('error', NOW, NOW)] },
  ]);
  expect(found[0].bars[0].run).toBe((await runs({ job: 'instant' }))[0].id);
});

test('close runs share a bar, and one failure among them keeps its own', async () => {
  const { send, rows } = await open();
  const failed = NOW - 500;
  await send(
    ...every(1, NOW - 900, NOW - 100).map((at) => run('j', at, at === failed ? { status: 'error' } : {})),
  );
  for (const since of ['24h', '30d']) {
    expect((await rows({ since }))[0].bars).toMatchObject([
      { ...bar('success', NOW - 900, NOW - 100, 799), run: null },
      { ...bar('error', failed, failed + 1), run: expect.any(String) },
    ]);
  }
});

test('follows late records, renamed jobs and the clock, although it caches', async () => {
  const { send, write, scan, clock, rows } = await open();
  await send(run('load_1', NOW - 600), run('load_2', NOW - 10, { status: 'running', ts_end: undefined }));
  expect(await rows()).toHaveLength(2);
  await send(run('load_1', NOW - 900, { status: 'error' }));
  clock.now = Date.parse(minute(NOW + 400));
  expect(await rows()).toMatchObject([
    { bars: [{ status: 'error' }, { status: 'success' }] },
    { bars: [{ status: 'lost' }] },
  ]);
  await write({ 'busmatrix.yaml': 'jobs: [{ project: p, job: load, matches: "load_*" }]' });
  await scan();
  expect(await rows()).toMatchObject([{ job: 'load', bars: { length: 3 } }]);
});

test('takes a window, a time and a project, and knows the last run outside them', async () => {
  const { send, timeline, rows } = await open();
  await send(run('j', 100, { ts_end: minute(200) }), record('q', 'other', 150));
  expect(await timeline()).toMatchObject({
    rows: [],
    idle: [{ job: 'j' }, { job: 'q' }],
    last_run_at: minute(150),
  });
  expect(await timeline({ since: '3h', until: minute(240), project_id: 'p' })).toMatchObject({
    window: { from: minute(60), to: minute(240) },
    last_run_at: minute(100),
    idle: [],
    rows: [{ job: 'j', bars: [bar('success', 100, 200)] }],
  });
  expect(await rows({ at: minute(120) })).toMatchObject([{ bars: [bar('running', 100, 120)] }]);
  expect(await timeline({ since: '90d', project_id: 'nobody' })).toMatchObject({
    rows: [],
    last_run_at: null,
  });
});

test.each([
  [{ until: 'teatime' }, 'until: expected a time'],
  [{ since: minute(NOW + 1) }, "since: expected a time before the window's end"],
  [{ since: '400d' }, 'since: expected a window of at most 366 days'],
])('refuses %j', async (query, message) => {
  await expect((await open()).timeline(query)).rejects.toThrow(message);
});

test("marks a job's missed due times at any zoom, but none before its first run or within its grace", async () => {
  const hourly = { schedule: '0 * * * *', grace: '10m' };
  const jobs = ['j', 'never', 'stopped'].map((job) => ({ project: 'p', job, ...hourly }));
  const { send, rows } = await open({ jobs }, '', NOW + 5);
  const [skipped, late, early] = [NOW - 1020, NOW - 600, NOW - 300];
  const starts = every(60, NOW - 1200, NOW).filter((at) => ![skipped, late, early].includes(at));
  await send(...[...starts, late + 20, early - 5].map((at) => run('j', at)), run('stopped', 0));
  for (const since of ['24h', '30d'])
    expect((await rows({ since }))[0].missed).toEqual([minute(skipped), minute(late)]);
  expect(await rows({ since: '150m' })).toMatchObject([
    { job: 'j', missed: [] },
    { job: 'stopped', bars: [], missed: [minute(NOW - 120), minute(NOW - 60)] },
  ]);
  expect((await rows({ since: '30d' }))[1].missed).toHaveLength(240);
  // The run that met the last due time of this window began after its end.
  await send(run('j', skipped + 8));
  expect((await rows({ since: '3h', until: minute(skipped + 1) }))[0].missed).toEqual([]);
});

test('says from when due times were checked, where they are too many', async () => {
  const { send, rows } = await open({
    jobs: [{ project: 'p', job: 'j', schedule: '*/5 * * * *', grace: '1m' }],
  });
  await send(...every(5, NOW - 8000, NOW).map((at) => run('j', at)));
  expect(await rows({ since: '7d' })).toMatchObject([{ missed: [], checked_from: minute(NOW - 7500) }]);
  expect(await rows()).toMatchObject([{ missed: [], checked_from: null }]);
});

test("a project's due time is missed exactly if triage said so when its allowance had passed", async () => {
  const dues = every(120, NOW - DAY + 120, NOW);
  const delay = fc.option(fc.integer({ min: -45, max: 60 }), { freq: 3 });
  await fc.assert(
    fc.asyncProperty(fc.array(delay, { minLength: dues.length, maxLength: dues.length }), async (delays) => {
      const { send, rows, tower } = await open({ grace: '30m' }, '0 */2 * * *');
      const starts = dues.flatMap((due, n) => (delays[n] === null ? [] : due + delays[n]));
      await send(...[NOW - DAY, ...starts].map((at, n) => run(`job ${n % 2}`, at)));
      const expected = [];
      for (const due of dues) {
        const { incidents } = await triage(tower, { at: minute(due + 31.5) });
        if (incidents.some(({ kind }) => kind === 'missed')) expected.push(minute(due));
      }
      expect((await rows()).find(({ job }) => job === null)?.missed ?? []).toEqual(expected);
    }),
    { seed: 15, numRuns: 8 },
  );
});
