import { openPortfolio } from '@/test/support/portfolio';
import { jobRun, minute } from '@/test/support/records';
import { stoppedWork } from '@/test/support/stopped';
import { expect, test } from 'vitest';
import { getRun } from '../runs/get-run';
import { triage } from '../triage/triage';
import { getJob } from './get-job';
import { listJobs } from './list-jobs';

const HOUR = 60;
const settings = (...jobs: object[]) => ({ 'busmatrix.yaml': JSON.stringify({ jobs }) });
const failed = { status: 'failed' };

test('a job has its figures, its schedule, its datasets and its neighbours', async () => {
  const { tower, send } = await openPortfolio(
    settings({ project: 'p', job: 'b', schedule: '0 2 * * *' }, { project: 'p', job: 'planned' }),
    minute(4 * HOUR),
  );
  await send(
    jobRun('a', 0, [], ['in/2026-03-01.csv']),
    jobRun('b', 10, ['in/2026-02-28.csv'], ['b.csv']),
    jobRun('b', 20, ['in/2026-03-01.csv'], ['b.csv'], { ts_end: minute(23) }),
    jobRun('b', 30, [], [], { status: 'skipped' }),
    jobRun('b', 2 * HOUR, [], [], failed),
    jobRun('c', 40, ['b.csv'], ['c.csv']),
    jobRun('d', 50, ['c.csv'], []),
  );
  const { jobs } = await listJobs(tower);
  expect(jobs.map(({ job, trouble }) => [job, trouble])).toEqual([
    ['a', null],
    ['b', 'failed'],
    ['c', null],
    ['d', null],
    ['planned', null],
  ]);
  expect(jobs.at(-1)).toMatchObject({ last_run: null, success_rate: null, last_runs: [] });
  expect(await getJob(tower, { project_id: 'p', job: 'b' })).toMatchObject({
    success_rate: 2 / 3,
    last_success: { ts: minute(20) },
    last_runs: ['success', 'success', 'skipped', 'error'].map((status) => ({ status })),
    runs: { success: 2, skipped: 1, error: 1 },
    schedule: { of: 'job', expressions: ['0 2 * * *'], next_due: minute(26 * HOUR) },
    inputs: [{ name: 'in/{date}.csv', latest: 'in/2026-03-01.csv', run_count: 2, jobs: [{ job: 'a' }] }],
    upstream: [{ job: 'a' }],
    downstream: [{ job: 'c' }],
    affected_jobs: [{ job: 'c' }, { job: 'd' }],
  });
  expect((await listJobs(tower, { at: minute(15) })).jobs.map(({ last_runs }) => last_runs.length)).toEqual([
    1, 1, 0,
  ]);
});

test('a job is quiet while it has the warning, with the schedule that it followed', async () => {
  const { tower, send, write } = await openPortfolio({}, minute(12 * 24 * HOUR));
  await send(...Array.from({ length: 9 }, (_, day) => jobRun('a', (day * 24 + 2) * HOUR, [], [])));
  const quiet = async (at?: string) => (await listJobs(tower, { at })).jobs[0]?.quiet;
  expect(await quiet()).toEqual({
    since: minute((9 * 24 + 2) * HOUR),
    words: 'at 02:00, every day',
    suggested_schedule: { expressions: ['0 2 * * *'], timezone: 'UTC', grace_ms: null },
  });
  expect(await quiet(minute(9 * 24 * HOUR))).toBeNull();
  await write({ 'busmatrix.yaml': 'rules: { job-gone-quiet: off }' });
  expect(await quiet()).toBeNull();
});

test('a quiet job whose interval cron cannot state is offered a grace too', async () => {
  const { tower, send } = await openPortfolio({}, minute(30 * 24 * HOUR));
  await send(...Array.from({ length: 12 }, (_, n) => jobRun('a', n * 48 * HOUR, [], [])));
  expect((await getJob(tower, { project_id: 'p', job: 'a' })).quiet).toMatchObject({
    words: 'every 2 days',
    suggested_schedule: { expressions: ['hourly'], grace_ms: 49 * 3_600_000 },
  });
});

test('dated names are one job from when `matches` is set, and several again once it is gone', async () => {
  const { tower, send, write, runs } = await openPortfolio();
  await send(
    jobRun('load_1', 0, [], [], failed),
    jobRun('load_2/[x]', 10, [], []),
    jobRun('reload_3', 20, [], []),
  );
  const names = async () => (await listJobs(tower)).jobs.map(({ job }) => job);
  await write(settings({ project: 'p', job: 'load', matches: 'load_*' }));
  expect(await names()).toEqual(['load', 'reload_3']);
  expect(await stoppedWork(tower)).toEqual([]);
  const [run] = await runs({ job: 'load', status: 'failed' });
  expect(await getRun(tower, run.id)).toMatchObject({ job: 'load', source_job: 'load_1' });
  expect(await getJob(tower, { project_id: 'p', job: 'load_1' })).toMatchObject({ job: 'load' });

  await write(settings());
  expect(await names()).toEqual(['load_1', 'load_2/[x]', 'reload_3']);
});

test("a job's own lost_after holds for that job alone, longer or shorter", async () => {
  const { tower, send } = await openPortfolio(
    settings(
      { project: 'p', job: 'slow', lost_after: '12h' },
      { project: 'p', job: 'quick', lost_after: '10m' },
    ),
  );
  await send(
    ...['slow', 'quick', 'plain'].map((job) =>
      jobRun(job, 0, [], [], { status: 'running', ts_end: undefined }),
    ),
  );
  const lost = async (at: number) => (await stoppedWork(tower, minute(at))).map(({ job }) => job);
  expect(await lost(11)).toEqual(['quick']);
  expect(await lost(7 * HOUR)).toEqual(['plain', 'quick']);
  expect((await stoppedWork(tower, minute(13 * HOUR))).at(-1)?.detail).toContain('more than 12 h');
});

test('a job that no schedule and no parent covers counts as unmonitored', async () => {
  const { tower, send } = await openPortfolio({
    ...settings({ project: 'p', job: 'top', schedule: '0 0 * * *' }),
    'projects.csv': 'project_id,schedule\np,\nq,\nr,0 0 * * *\n',
  });
  await send(
    jobRun('top', 0, [], []),
    jobRun('child', 0, [], [], { parent_run_id: 'top@0' }),
    jobRun('orphan', 0, [], [], { parent_run_id: 'never sent' }),
    ...['q', 'r', 'unregistered'].map((project_id) => jobRun('a', 0, [], [], { project_id })),
  );
  expect((await triage(tower)).unmonitored).toMatchObject({
    projects: ['q'],
    jobs: [
      { project_id: 'p', job: 'orphan' },
      { project_id: 'unregistered', job: 'a' },
    ],
  });
});
