import { appendFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { busmatrix, busmatrixJson } from '../support/command';
import { DATABASES, testEnvironment } from '../support/database';
import { copyOf } from './copy';

// Inputs on which users of similar tools reported wrong answers.
describe.each(DATABASES)('on %s', (kind) => {
  async function open(name: string, at = '2026-12-10T12:30:00Z') {
    const dir = copyOf(`faults/${name}`);
    const env = await testEnvironment(kind);
    const json = (command: string) => busmatrixJson(dir, command.split(' '), { env });
    return {
      dir,
      json,
      run: (command: string) => busmatrix(dir, command.split(' '), { env }),
      statuses: async () => (await json(`runs --at ${at}`)).runs.map(({ status }) => status),
      findings: async (rule: string) =>
        (await json(`check --at ${at}`)).findings.filter((one) => one.rule === rule),
      async incidents() {
        await json('scan');
        return (await json(`triage --at ${at}`)).incidents.filter((one) => one.kind !== 'violation');
      },
    };
  }

  test.each([
    ['unknown-status-recovers', ['failed a', 'failed b']],
    ['overlap-hides-failure', ['failed hosts']],
    ['streaming-stale', []],
  ])('%s has the incidents %j', async (name, expected) => {
    const incidents = await (await open(name)).incidents();
    expect(incidents.map(({ kind, project_id }) => `${kind} ${project_id}`)).toEqual(expected);
  });

  test('fail-then-complete is an error with its message, and the bus is stale', async () => {
    const { incidents, statuses } = await open('fail-then-complete');
    expect(await incidents()).toMatchObject([
      { kind: 'failed', detail: expect.stringContaining('out of memory'), symptoms: [{ kind: 'stale' }] },
    ]);
    expect(await statuses()).toEqual(['error', 'success']);
  });

  test('two-schedules is missed once the job has a schedule', async () => {
    const { dir, incidents } = await open('two-schedules');
    appendFileSync(
      join(dir, 'busmatrix.yaml'),
      "jobs: [{ project: sales, job: nightly, schedule: '0 2 * * *' }]",
    );
    expect(await incidents()).toMatchObject([
      { kind: 'missed', job: 'nightly', since: '2026-12-06T02:00:00.000Z' },
    ]);
  });

  test('parent-child-three-incidents is one, which leads with the deepest error', async () => {
    expect(await (await open('parent-child-three-incidents')).incidents()).toMatchObject([
      {
        job: 'loader.insert',
        detail: 'disk full',
        affected: ['report'],
        symptoms: [{ job: 'nightly' }, { job: 'nightly.submit' }],
      },
    ]);
  });

  test('dated-job-name is one job, and no incident, with `matches`', async () => {
    const { dir, incidents, json } = await open('dated-job-name');
    expect(await incidents()).toHaveLength(1);
    appendFileSync(join(dir, 'busmatrix.yaml'), "jobs: [{ project: sales, job: load, matches: 'load_*' }]");
    expect(await incidents()).toEqual([]);
    expect((await json('jobs')).jobs).toMatchObject([
      { project_id: 'sales', job: 'load', success_rate: 0.75 },
    ]);
  });

  test('hung-run-hidden is a warning', async () => {
    const { incidents, findings } = await open('hung-run-hidden');
    expect(await incidents()).toEqual([]);
    expect(await findings('unfinished-run')).toMatchObject([{ severity: 'warning', project_id: 'sales' }]);
  });

  test('clock-skew is one success', async () => {
    const { incidents, statuses } = await open('clock-skew');
    expect([await incidents(), await statuses()]).toEqual([[], ['success']]);
  });

  test.each([
    ['large', JSON.stringify('x'.repeat(5_000_000))],
    ['deep', `${'{"a":'.repeat(80)}1${'}'.repeat(80)}`],
  ])('huge-event with a %s facet is a success, with a notice', async (_, plan) => {
    const { dir, json, statuses } = await open('huge-event');
    const end = readFileSync(join(dir, 'end.template'), 'utf8').replace(
      '"facets": {}',
      `"facets": {"plan": {"tree": ${plan}}}`,
    );
    appendFileSync(join(dir, 'runs.jsonl'), `${end}\n`);
    expect(await json('scan')).toMatchObject({ accepted: 2, notices: [expect.stringContaining('plan')] });
    expect(await statuses()).toEqual(['success']);
  });

  test('cron-star-step misses nothing', async () => {
    expect(await (await open('cron-star-step', '2026-12-11T12:30:00Z')).incidents()).toEqual([]);
  });

  test('dataset-names has four undeclared writes', async () => {
    const findings = await (await open('dataset-names')).findings('undeclared-write');
    expect(findings.map(({ project_id }) => project_id)).toEqual(['control', 'file', 's3a', 'symlink']);
  });

  test('ol-environment-secret shows no password', async () => {
    const { incidents, json } = await open('ol-environment-secret', '2026-12-20T12:00:00Z');
    const shown = JSON.stringify([await incidents(), await json('runs')]);
    expect(shown).toContain('login failed for');
    expect(shown).not.toContain('hunter2');
  });

  test.each([
    ['focus-second-correction', ['sep.csv', 'oct.csv', 'nov.csv'], 65],
    ['focus-split-export', ['part_0.csv part_1.csv'], 91],
  ])('%s costs the right sum, also when imported twice', async (name, imports, amount) => {
    const { json } = await open(name);
    for (const files of [...imports, ...imports]) await json(`telemetry ${files}`);
    const { projects } = await json('analytics --since 2026-09-01 --at 2026-09-20');
    expect(projects).toMatchObject([{ cost: [{ currency: 'USD', amount }] }]);
  });

  test('cost-zeroed-currency has a cost per hour', async () => {
    const { json } = await open('cost-zeroed-currency');
    for (const file of ['1-wrong', '2-right', '3-zero']) await json(`telemetry ${file}.csv`);
    const { projects } = await json('analytics --since 2026-12-20 --at 2026-12-21');
    expect(projects[0].cost_per_hour).toBeCloseTo(41.67, 2);
  });

  test('record-dates refuses only the date that has two readings', async () => {
    const { rejected } = await (await open('record-dates')).json('ingest runs.csv');
    expect(rejected).toMatchObject([{ reason: expect.stringContaining('date_order') }]);
  });

  test('gate-lcov is fully covered', async () => {
    const { json } = await open('gate-lcov');
    const { gates } = await json(
      'lifecycle promote a beta --actor ci --reason release --evidence unit.info --evidence e2e.info',
    );
    expect(gates).toMatchObject([{ result: 'pass', detail: expect.stringMatching(/^100%/) }]);
  });

  test.each(['failed-run', 'rule-index', 'no-level'])('gate-sarif refuses %s', async (name) => {
    const { run } = await open('gate-sarif');
    expect(
      await run(`lifecycle promote d alpha --actor ci --reason release --evidence ${name}.sarif`),
    ).toMatchObject({ code: 1 });
  });
});
