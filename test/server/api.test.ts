import { ENDPOINTS, type Endpoint } from '@/lib/service/http/endpoints';
import Ajv from 'ajv/dist/2020';
import { appendFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { globSync } from 'tinyglobby';
import { expect, it } from 'vitest';
import { busmatrixJson, serve } from '../support/command';
import { config, manifest, PAIR, registry } from '../support/evidence';
import { jsonLines, scratchFolder, writeFiles } from '../support/folder';
import { EVENTUALLY, expectProblem, rawRequest, runIdsOf } from '../support/http';
import { minute, record } from '../support/records';

const endpoints = Object.values<Endpoint>(ENDPOINTS);

it('has an entry in ENDPOINTS for each handler under app/, and a handler for each entry', () => {
  const app = join(import.meta.dirname, '../../app');
  const handlers = globSync('**/route.ts', { cwd: app })
    .filter((file) => !file.includes('[...'))
    .flatMap((file) => {
      const path = `/${file}`.replace('/route.ts', '').replace(/\[(\w+)\]/g, '{$1}');
      const source = readFileSync(join(app, file), 'utf8');
      return [...source.matchAll(/export (?:const|(?:async )?function) ([A-Z]+)\b/g)].map(
        ([, method]) => `${method!.toLowerCase()} ${path}`,
      );
    });
  expect(handlers.sort()).toEqual(endpoints.map(({ method, path }) => `${method} ${path}`).sort());
});

it('stores records in each form, and says what it refused', async () => {
  const server = await serve(scratchFolder());
  const run = (id: string) => record('a', id, 0);
  const forms: [unknown, Record<string, string>, number][] = [
    [run('one'), {}, 1],
    [JSON.stringify(run('pretty'), null, 2), { 'Content-Type': 'application/x-www-form-urlencoded' }, 1],
    [[run('a1'), run('a2')], {}, 2],
    [jsonLines([run('l1'), run('l2')]), { 'Content-Type': 'application/x-ndjson' }, 2],
    [gzipSync(jsonLines([run('g1')])), { 'Content-Encoding': 'gzip' }, 1],
    [gzipSync(jsonLines([run('g2')])), {}, 1],
  ];
  for (const [body, headers, count] of forms) {
    for (const expected of [{ accepted: count }, { accepted: 0, duplicates: count }])
      expect(await (await server.post('/runs', body, headers)).json()).toMatchObject(expected);
  }
  await server.post('/runs?project_id=given', { ...run('nameless'), project_id: undefined });
  expect((await server.get('/runs?project_id=given')).runs).toMatchObject([{ run_id: 'nameless' }]);

  const mixed = await server.post('/runs', `${jsonLines([run('good')])}{oops}\n`);
  expect([mixed.status, await mixed.json()]).toMatchObject([200, { accepted: 1, rejected: [{ line: 2 }] }]);
  expect(await expectProblem(server.post('/runs', { project_id: 'a' }), 422, /run.id/)).toMatchObject({
    accepted: 0,
    duplicates: 0,
    rejected: [{ line: 1 }],
  });
  await expectProblem(server.post('/runs', ''), 400);
  await expectProblem(server.post('/runs', run('br'), { 'Content-Encoding': 'br' }), 415);
  await expectProblem(server.post('/runs', run('plain'), { 'Content-Encoding': 'gzip' }), 400, /gzip/);
  await expectProblem(server.post('/runs', gzipSync(jsonLines([run('cut')])).subarray(0, -4)), 400, /gzip/);
  expect(await runIdsOf(server)).toHaveLength(10);

  const event = (eventType: string, at: number) => ({
    eventType,
    eventTime: minute(at),
    run: { runId: 'ol' },
    job: { namespace: 'flows', name: 'daily' },
  });
  expect((await server.post('/lineage', event('START', 0))).status).toBe(200);
  await expectProblem(server.post('/lineage', run('native')), 422, /OpenLineage/);
  expect(await (await server.post('/lineage/batch', [event('COMPLETE', 1), {}])).json()).toMatchObject({
    status: 'partial_success',
    summary: { received: 2, successful: 1, failed: 1 },
    failed_events: [{ index: 1, retriable: false }],
  });
  expect((await server.get('/runs?run_id=ol')).runs).toMatchObject([
    { status: 'success', duration_ms: 60_000 },
  ]);
});

it('never redirects, answers every mistake with a problem, and finds awkward ids', async () => {
  const server = await serve(scratchFolder());
  for (const path of ['/api/v1/runs/', '//api//v1/runs']) {
    const body = JSON.stringify(record('a', path, 0));
    expect((await server.request(path, { method: 'POST', body })).status).toBe(200);
  }
  await expectProblem(server.request('/api/v1/nothing'), 404);
  await expectProblem(server.request('/api/v1/runs/nothing'), 404);
  await expectProblem(server.request('/api/v1/runs/50%'), 400);
  await expectProblem(server.request('/api/v1/runs?limit=many'), 400, /limit/);
  await expectProblem(server.request('/api/v1/runs?cursor=odd'), 400, /cursor/);
  await expectProblem(server.request('/api/v1/findings?at=teatime'), 400, /teatime/);
  await expectProblem(server.request('/api/v1/runs?project=writer'), 400, /"project_id"/);
  await expectProblem(server.request('/api/v1/runs?staus=error'), 400, /"status"/);
  expect((await server.request('/api/v1/runs?_=1&api_key=k')).status).toBe(200);
  expect((await server.request('/api/v1/impact?id=event_bus&_=1')).status).toBe(200);
  const wrongMethod = await server.request('/api/v1/runs', { method: 'DELETE' });
  expect(wrongMethod.headers.get('allow')).toBe('GET, POST');
  await expectProblem(wrongMethod, 405);

  // Java's client and `curl --http2` offer this on every plain connection.
  const offer = { headers: { Connection: 'Upgrade', Upgrade: 'h2c' } };
  expect((await rawRequest(`${server.url}/api/v1/runs`, offer)).status).toBe(200);

  for (const id of ['gs://b/x', 'a+b c', '50%', 'a#b?c', 'año', '%41', "a';--"]) {
    await server.post('/runs', record(id, id, 0, { outputs: [{ bus: id, item_id: id }] }));
    const { runs } = await server.get(
      `/runs?${new URLSearchParams({ project_id: id, run_id: id, bus: id })}`,
    );
    expect(runs).toMatchObject([{ run_id: id, project_id: id }]);
    expect(await server.get(`/runs/${runs[0].id}`)).toMatchObject({ run_id: id });
    expect(await server.get(`/buses/${encodeURIComponent(id)}`)).toMatchObject({ bus: id });
  }
});

it('answers each GET route in its declared shape, which the OpenAPI document repeats', async () => {
  const dir = scratchFolder({
    ...registry(PAIR),
    ...config(),
    'bus/index.jsonl': [{ item_id: 'x', path: 'x.json' }],
    'bus/x.json': '{}',
    'm.json': manifest('w1', { 'bus/x.json': 'other' }),
    'runs/all.jsonl': [
      record('writer', 'w1', 0, { outputs: ['bus/x.json'], manifest_pointer: 'm.json' }),
      record('reader', 'r1', 5, { inputs: ['bus/x.json'], status: 'failed', errors: ['broke'] }),
      { run_id: 'no project', status: 'ok' },
    ],
  });
  const server = await serve(dir);
  await expect.poll(() => runIdsOf(server), EVENTUALLY).toEqual(['r1', 'w1']);
  await server.post('/assets', { id: 'writer', type: 'config', version: '1.0.0' });
  const document = await server.get('/openapi.json');
  expect(document.openapi).toMatch(/^3\.1/);
  const ajv = new Ajv({ strict: false, validateFormats: false });

  // By the name of a query parameter, or by the segment before a path parameter.
  const run = (await server.get('/runs')).runs[0].id;
  const samples: Record<string, string> = {
    runs: run,
    buses: 'event_bus',
    snapshots: 'now',
    old: 'now',
    name: 'bus/x.json',
  };
  const sample = (name: string) => samples[name] ?? 'writer';
  for (const { method, path, response, statuses } of endpoints) {
    const operation = document.paths[path][method];
    const isValid = ajv.compile(operation.responses[statuses[0]!].content['application/json'].schema);
    if (method !== 'get') continue;
    const query = new URLSearchParams({ at: minute(60) });
    for (const parameter of operation.parameters)
      if (parameter.in === 'query' && parameter.required) query.set(parameter.name, sample(parameter.name));
    const filled = path.replace(/(\w+)\/\{\w+\}/g, (_, name) => `${name}/${sample(name)}`);
    const answer = await server.request(`${filled}?${query}`);
    const body = await answer.json();
    expect.soft([path, answer.status]).toEqual([path, 200]);
    expect.soft(response.safeParse(body).error?.issues, path).toBeUndefined();
    expect.soft(isValid(body), path).toBe(true);
  }
  for (const name of ['runs', 'projects', 'jobs', 'lineage', 'triage', 'bottlenecks'])
    expect(await server.get(`/${name}?at=${minute(60)}`)).toEqual(
      await busmatrixJson(dir, [name, '--at', minute(60)]),
    );

  const metrics = await (await server.request('/metrics')).text();
  expect(metrics).toContain('busmatrix_incidents{kind="failed"} 1\n');
  expect(metrics).toContain('busmatrix_quarantined_records 1\n');
  expect(metrics).toMatch(/_seconds_count\{method="GET",route="\/api\/v1\/runs\/\{id\}",status="200"\} 1\n/);
});

it('follows the files, keeps the last good registry, and logs JSON lines', async () => {
  const dir = scratchFolder({ ...registry(PAIR), ...config() });
  const server = await serve(dir);
  expect(await server.get('/health')).toEqual({ status: 'ok' });
  writeFiles(dir, { 'runs/new/all.jsonl': [record('writer', 'w1', 0)] });
  await expect.poll(() => runIdsOf(server), EVENTUALLY).toEqual(['w1']);

  writeFiles(dir, { 'busmatrix.yaml': 'sorces: [runs]\n' });
  appendFileSync(join(dir, 'runs/new/all.jsonl'), jsonLines([record('writer', 'w2', 1)]));
  await expect.poll(() => runIdsOf(server), EVENTUALLY).toEqual(['w1', 'w2']);
  await expect.poll(() => server.output.stderr, EVENTUALLY).toMatch(/busmatrix.yaml:1.*sources/);
  expect((await server.get('/status')).error).toContain('sorces');
  expect((await server.get('/projects')).projects).toHaveLength(2);

  writeFiles(dir, { ...config(), ...registry({ ...PAIR, third: {} }) });
  await expect.poll(async () => (await server.get('/projects')).projects.length, EVENTUALLY).toBe(3);
  expect((await server.get('/status')).error).toBeNull();
  const lines = server.output.stderr.trimEnd().split('\n');
  expect(lines.map((line) => JSON.parse(line))).toMatchObject([
    { level: 'info', msg: 'Started', store: 'sqlite' },
    { level: 'warn', time: expect.stringMatching(/Z$/) },
  ]);
});
