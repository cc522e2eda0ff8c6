import { triage } from '@/lib/query/triage/triage';
import { openPortfolio } from '@/test/support/portfolio';
import { minute, record } from '@/test/support/records';
import { testRule } from '@/test/support/rule-cases';
import { expect, test } from 'vitest';

// Day 0 is a Sunday.
const DAY = 24 * 60;
const noon = (day: number) => minute(day * DAY + 720);
const ran = (days: number[], job = 'nightly', fields = {}) =>
  days.map((day) => record('writer', `${job}${day}`, day * DAY + 120, { job, ...fields }));
const WEEK = [0, 1, 2, 3, 4, 5, 6];
const WORKDAYS = [1, 2, 3, 4, 5, 8, 9, 10, 11, 12];
const STEPS = WEEK.flatMap((day) => ran([day], 'nightly', { parent_run_id: `flow${day}` }));
const SCHEDULED = { writer: { schedule: '0 2 * * *' } };
const MESSAGE =
  "nightly of writer ran 7 times like clockwork (at 02:00, every day), and has not run since 2026-03-07 02:00 UTC. To watch it, add under jobs: - { project: writer, job: nightly, schedule: '0 2 * * *' }";

testRule('job-gone-quiet', 'warning', {
  accepted: {
    'a job that is on time': { runs: ran(WEEK), now: noon(6) },
    'a job that is a little late': { runs: ran(WEEK), now: minute(7 * DAY + 200) },
    'too few runs': { runs: ran(WEEK.slice(1)), now: noon(9) },
    'a weekday job on a Sunday': { runs: ran(WORKDAYS), now: noon(14) },
    'a run that is still going': {
      runs: [...ran(WEEK), ...ran([7], 'nightly', { status: 'running', ts_end: undefined })],
      settings: { lost_after: '7d' },
      now: noon(9),
    },
    'a job with a schedule of its own': {
      runs: ran(WEEK),
      settings: { jobs: [{ project: 'writer', job: 'nightly', schedule: 'daily' }] },
      now: noon(9),
    },
    'a job whose project is missed': {
      projects: SCHEDULED,
      runs: [...ran(WEEK), ...ran(WEEK, 'other')],
      now: noon(9),
    },
    'a step whose parent failed before it': {
      runs: [...STEPS, ...ran(WEEK, 'flow'), ...ran([7], 'flow', { status: 'failed' })],
      now: noon(7),
    },
    'a sunset project': { projects: { writer: { lifecycle: 'sunset' } }, runs: ran(WEEK), now: noon(9) },
    'a job that stopped long ago': { runs: ran(WEEK), now: noon(100) },
  },
  refused: {
    'a daily job that stops': {
      runs: ran(WEEK),
      now: noon(7),
      message: MESSAGE,
      finding: { project_id: 'writer' },
    },
    "a job whose project's schedule another job meets": {
      projects: SCHEDULED,
      runs: [...ran(WEEK), ...ran([7, 8, 9], 'other')],
      now: noon(9),
      message: MESSAGE,
    },
    'a step whose parent succeeds without it': {
      runs: [...STEPS, ...ran([...WEEK, 7], 'flow')],
      now: noon(7),
      message: MESSAGE,
    },
    'a weekday job on a Monday': {
      runs: ran(WORKDAYS),
      now: noon(15),
      message: expect.stringContaining("schedule: '0 2 * * 1-5' }"),
    },
  },
});

test('the suggested line can be pasted, and turns the warning into a missed run', async () => {
  const job = 'load: a, b [#1]';
  const { tower, send, write, findings } = await openPortfolio({}, noon(8));
  await send(...ran(WEEK, job));
  const [finding] = await findings({ rule: 'job-gone-quiet' });
  await write({ 'busmatrix.yaml': `jobs:\n  ${finding!.message.split('add under jobs: ')[1]}\n` });
  expect(await findings({ rule: 'job-gone-quiet' })).toEqual([]);
  expect((await triage(tower)).incidents).toContainEqual(expect.objectContaining({ kind: 'missed', job }));
});

test.each([
  [45, 'every 45 minutes', "schedule: [ '0,45 */3 * * *', '30 1-22/3 * * *', '15 2-23/3 * * *' ] }"],
  [90, 'every 90 minutes', "schedule: [ '0 */3 * * *', '30 1-22/3 * * *' ] }"],
  [50, 'every 50 minutes', "schedule: 'hourly', grace: 1h }"],
  [2 * DAY, 'every 2 days', "schedule: 'hourly', grace: 49h }"],
])(
  'a job that ran every %i minutes is reported, with a line that misses only its silence',
  async (gap, words, line) => {
    const starts = Array.from({ length: 30 }, (_, at) => DAY + at * gap);
    const last = starts.at(-1)!;
    const { tower, send, write, findings } = await openPortfolio({}, minute(last + gap + 300));
    await send(...starts.map((start) => record('writer', `r${start}`, start, { job: 'poll' })));
    expect(await findings({ rule: 'job-gone-quiet', at: minute(last + gap) })).toEqual([]);
    const [{ message }] = await findings({ rule: 'job-gone-quiet' });
    expect(message).toContain(`ran 30 times like clockwork (${words})`);
    expect(message).toContain(line);

    await write({ 'busmatrix.yaml': `jobs:\n  ${message.split('add under jobs: ')[1]}\n` });
    const missed = async (query = {}) =>
      (await triage(tower, query)).incidents.filter(({ kind }) => kind === 'missed');
    for (const start of starts.slice(-4)) expect(await missed({ at: minute(start - 1) })).toEqual([]);
    expect(await missed()).toMatchObject([{ job: 'poll' }]);
  },
);

test('the warning follows records that arrive late, and a report for an earlier time', async () => {
  const { send, findings } = await openPortfolio({}, noon(8));
  const count = async (query = {}) => (await findings({ rule: 'job-gone-quiet', ...query })).length;
  await send(...ran(WEEK.slice(1)));
  expect(await count()).toBe(0);
  await send(...ran([0]));
  expect([await count(), await count({ at: noon(6) })]).toEqual([1, 0]);
  await send(...ran([8]));
  expect([await count(), await count({ at: noon(7) })]).toEqual([0, 1]);
});
