import { registry } from '@/test/support/evidence';
import { dice } from '@/test/support/generate';
import { openPortfolio } from '@/test/support/portfolio';
import { EPOCH, minute, record } from '@/test/support/records';
import { describe, expect, test } from 'vitest';
import { getRun } from '../../query/runs/get-run';
import { triage } from '../../query/triage/triage';
import { getGraph } from '../../service/overview/get-graph';
import { viewOf } from '../tower/view';
import { runNotices } from './run-notices';

const failed = { status: 'failed', error: 'no space' };
const hung = { status: 'running', ts_end: undefined };
const BUS = {
  'busmatrix.yaml': JSON.stringify({ buses: { event_bus: { paths: ['s3://lake/**'], fresh_within: '2h' } } }),
};
const wrote = { outputs: ['s3://lake/x'] };

async function watch(rows = { a: {} }, files = {}, now = 24 * 60) {
  const portfolio = await openPortfolio({ ...registry(rows), ...files }, minute(now));
  return {
    ...portfolio,
    setClock: (at: number) => (portfolio.clock.now = EPOCH + at * 60_000),
    kinds: async () =>
      (await triage(portfolio.tower)).incidents
        .flatMap((one) => [one, ...one.symptoms])
        .map(({ kind }) => kind)
        .filter((kind) => kind !== 'violation')
        .sort(),
  };
}

test.each([1, 2, 3, 4, 5, 6])(
  'no order, overlap or status ends trouble but a success that began after it (seed %i)',
  async (seed) => {
    const { integer, chance } = dice(`recovery ${seed}`);
    const SUCCESSES = ['success', 'empty_success', 'partial_success'];
    const WORDS = [...SUCCESSES, 'error', 'error', 'aborted', 'running', 'skipped', 'queued', 'unknown'];
    const projects = Array.from({ length: 60 }, (_, at) => `p${at}`);
    const runs = projects.flatMap((project) =>
      Array.from({ length: integer(1, 6) }, (_, at) => {
        const [start, status] = [integer(0, 12) * 25, WORDS[integer(0, WORDS.length - 1)]];
        const end = status === 'running' ? null : start + (chance(0.2) ? integer(3, 12) : integer(0, 2)) * 25;
        return { project, id: `r${at}`, start, end, status, order: integer(0, 1e6) };
      }),
    );
    const { tower, send } = await watch(Object.fromEntries(projects.map((id) => [id, {}])));
    const sent = [];
    for (const third of [0, 1, 2]) {
      const some = runs.filter(({ order }) => order % 3 === third).sort((a, b) => a.order - b.order);
      await send(
        ...some.map(({ project, id, start, end, status }) =>
          record(project, id, start, { status, ts_end: end === null ? undefined : minute(end) }),
        ),
      );
      sent.push(...some);

      const open = sent.filter(
        (run) =>
          ['error', 'aborted', 'running'].includes(run.status) &&
          !sent.some(
            (other) =>
              other.project === run.project &&
              SUCCESSES.includes(other.status) &&
              other.start > run.start &&
              other.start >= (run.end ?? run.start),
          ),
      );
      const expected = projects.flatMap((project) => {
        const own = open.filter((run) => run.project === project);
        const kind = own.some(({ status }) => status !== 'running') ? 'failed' : 'lost';
        return own.length > 0
          ? `${project} ${kind} ${own.length} ${minute(Math.min(...own.map(({ start }) => start)))}`
          : [];
      });
      const incidents = (await triage(tower)).incidents.filter(({ kind }) => kind !== 'violation');
      expect(expected.length).toBeGreaterThan(5);
      expect(
        incidents
          .map(({ project_id, kind, streak, since }) => `${project_id} ${kind} ${streak} ${since}`)
          .sort(),
      ).toEqual(expected.sort());
      const failing = (await getGraph(tower)).projects.filter(({ failing_jobs }) => failing_jobs > 0);
      expect(failing.map(({ project_id }) => project_id).sort()).toEqual(
        incidents.map(({ project_id }) => project_id).sort(),
      );
    }
  },
);

test("a run's page names the success that ended its trouble, and no overlapping one", async () => {
  const { tower, send, runs } = await watch();
  await send(record('a', 'bad', 0, { ...failed, ts_end: minute(200) }), record('a', 'beside', 150));
  const [{ id }] = await runs({ run_id: 'bad' });
  expect((await getRun(tower, id)).diagnosis).toMatchObject({ is_current: true, recovered_by: null });
  await send(record('a', 'after', 200), record('a', 'later', 300));
  expect((await getRun(tower, id)).diagnosis).toMatchObject({
    is_current: false,
    recovered_by: { run_id: 'after' },
  });
});

test('a finding stays open while the only clean run overlaps the one that broke the rule', async () => {
  const { send, findings } = await watch({ a: { writes_buses: '' } }, BUS);
  const open = async () => (await findings({ rule: 'undeclared-write' })).length;
  await send(
    record('a', 'bad', 0, { ...wrote, ts_end: minute(300) }),
    record('a', 'beside', 200),
    record('a', 'skip', 400, { status: 'skipped' }),
  );
  expect(await open()).toBe(1);
  await send(record('a', 'after', 300));
  expect(await open()).toBe(0);
});

describe('a wrong clock', () => {
  test('a success stamped hours ahead hides no failure, not even when its time has come', async () => {
    const { tower, send, setClock, kinds } = await watch({ a: {} }, {}, 60);
    await send(record('a', 'ahead', 360));
    setClock(120);
    await send(record('a', 'bad', 100, failed));
    expect(await kinds()).toEqual(['failed']);
    expect(await runNotices(viewOf(tower))).toEqual([expect.stringContaining('Run ahead of a is dated')]);
    setClock(600);
    expect(await kinds()).toEqual(['failed']);
  });

  test('a success stamped ahead is seen to have overlapped the failure', async () => {
    const { send, kinds } = await watch({ a: {} }, {}, 60);
    await send(
      record('a', 'bad', 52, { ...failed, ts_end: minute(55) }),
      record('a', 'ahead', 57, { ts_end: minute(67) }),
    );
    expect(await kinds()).toEqual(['failed']);
  });

  test('a failure with no time dates from its arrival', async () => {
    const { send, setClock, kinds } = await watch({ a: {} }, {}, 600);
    await send(record('a', 'before', 300), { run_id: 'bad', project_id: 'a', ...failed });
    expect(await kinds()).toEqual(['failed']);
    setClock(700);
    await send(record('a', 'good', 650));
    expect(await kinds()).toEqual([]);
  });

  test('a success stamped ahead does not undo a real recovery', async () => {
    const { send, setClock, kinds } = await watch({ a: {} }, {}, 60);
    await send(record('a', 'ahead', 360));
    setClock(600);
    await send(record('a', 'bad', 100, failed), record('a', 'good', 200));
    expect(await kinds()).toEqual([]);
  });

  test('a failure stamped next year is open at once, and ends with the next real success', async () => {
    const { send, setClock, kinds } = await watch({ a: {} }, {}, 60);
    await send(record('a', 'before', 30), record('a', 'bad', 600_000, failed));
    expect(await kinds()).toEqual(['failed']);
    setClock(120);
    await send(record('a', 'good', 100));
    expect(await kinds()).toEqual([]);
  });

  test('a run stamped ahead counts from its arrival for staleness, schedules and lost runs', async () => {
    const { send, setClock, kinds } = await watch(
      { a: { writes_buses: 'event_bus', schedule: '0 * * * *' }, b: {} },
      BUS,
      61,
    );
    await send(record('a', 'ahead', 660, wrote), record('b', 'hangs', 660, hung));
    expect(await kinds()).toEqual([]);
    setClock(480);
    expect(await kinds()).toEqual(['lost', 'missed', 'stale']);
  });
});

test('a skipped run is on time itself, and does not make up for a missed one or refresh a bus', async () => {
  const rows = { a: { schedule: '0 */6 * * *', writes_buses: 'event_bus' } };
  const skipped = (at: number) => record('a', `skip${at}`, at, { ...wrote, status: 'skipped' });
  const punctual = await watch(rows, BUS, 800);
  await punctual.send(record('a', 'ok', 0, wrote), skipped(360), skipped(720));
  expect(await punctual.kinds()).toEqual(['stale']);

  const late = await watch(rows, {}, 800);
  await late.send(record('a', 'ok', 0), skipped(720));
  expect(await late.kinds()).toEqual(['missed']);
  await late.send(record('a', 'real', 790));
  expect(await late.kinds()).toEqual([]);
});

test('a skipped record does not erase a failure with the same run id', async () => {
  const { send, runs } = await watch();
  await send(
    record('a', 'daily', 0, failed),
    record('a', 'daily', 30, { status: 'skipped', ts_start: undefined }),
  );
  expect(await runs()).toMatchObject([{ status: 'error', ts_end: minute(1) }]);
});

test('a missed run stays missed behind hundreds of skipped ones', async () => {
  const { send, kinds } = await watch({ a: { schedule: '*/2 * * * *' } }, {}, 1000);
  await send(
    record('a', 'ok', 0),
    ...Array.from({ length: 250 }, (_, at) => record('a', `s${at}`, 500 + 2 * at, { status: 'skipped' })),
  );
  expect(await kinds()).toEqual(['missed']);
});

test('a status word that nothing maps gets a notice until it is mapped', async () => {
  const { tower, send, write, scan } = await watch();
  const notice = expect.stringContaining('The status "parked" of a is no known word');
  const { notices } = await send(
    record('a', '1', 0, { status: 'parked' }),
    record('a', '2', 5, { status: 'parked' }),
    record('a', '3', 9, { status: 'unknown' }),
  );
  expect(notices).toEqual([notice]);
  expect((await scan()).notices).toEqual([notice]);
  await write({ 'busmatrix.yaml': 'status_map: { parked: skipped }' });
  expect(await runNotices(viewOf(tower))).toEqual([]);
});
