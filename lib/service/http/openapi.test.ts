import { asset, product, settings } from '@/test/support/governance';
import { TOP } from '@/test/support/manual';
import { openPortfolio } from '@/test/support/portfolio';
import { record } from '@/test/support/records';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { CodedError } from '../../base/core/errors';
import { ANYONE } from '../../store/access/tokens';
import { CALLER_HEADER } from './caller';
import { ENDPOINTS, type Endpoint } from './endpoints';
import { openApiDocument } from './openapi';
import { setServed } from './served-tower';

const { paths } = openApiDocument('1.0.0') as {
  paths: Record<string, Record<string, { responses: object }>>;
};
const documented = ({ path, method }: Endpoint) => Object.keys(paths[path][method].responses).map(Number);
const fileOf = ({ path }: Endpoint) => `${TOP}/app${path.replace(/\{(\w+)\}/g, '[$1]')}/route.ts`;

interface Probe {
  name?: string;
  query?: string;
  body?: unknown;
  headers?: Record<string, string>;
  caller?: object | null;
}

async function statusOf(
  endpoint: Endpoint,
  { name = 'p', query = '', body = {}, headers, caller = ANYONE }: Probe,
) {
  const method = endpoint.method.toUpperCase();
  const request = new Request(`http://localhost${endpoint.path}?${query}`, {
    method,
    headers: {
      'Content-Type': 'application/json',
      ...(caller && { [CALLER_HEADER]: JSON.stringify(caller) }),
      ...headers,
    },
    ...(endpoint.body && { body: typeof body === 'string' ? body : JSON.stringify(body) }),
  });
  const handler = (await import(fileOf(endpoint)))[method];
  return (await handler(request, { params: { id: name, bus: name, reference: name } })).status as number;
}

/** Every route gets all of these, so a new route is probed without a change here. */
const PROBES: Probe[] = [
  {},
  { name: 'nothing', query: 'id=nothing&old=nothing&name=nothing&project_id=p&job=nothing' },
  { name: 'now', query: 'id=p&old=now&q=p&name=out.csv&project_id=p&job=p' },
  { name: 'event_bus' },
  { query: 'at=teatime&limit=many' },
  { caller: null },
  { caller: { ...ANYONE, scope: 'read' } },
  { caller: { ...ANYONE, scope: 'ingest', project: 'other' }, body: record('p', 'r2', 0) },
  { body: '{' },
  { body: record('p', 'r3', 0) },
  { headers: { 'Content-Encoding': 'br' } },
  { headers: { 'Content-Length': '9000000000' } },
  { headers: { 'If-None-Match': '*' } },
];
const manifest = { kind: 'Product', metadata: { id: 'fresh' }, reads_buses: [], writes_buses: [] };
const event = {
  eventType: 'START',
  eventTime: '2026-03-01T00:00:00Z',
  run: { runId: 'r' },
  job: { namespace: 'n', name: 'j' },
};
const BODIES: Record<string, unknown[]> = {
  postProduct: [manifest, manifest],
  patchLifecycle: [{ state: 'maintenance' }, { state: 'draft' }],
  postAsset: [
    asset('a', '1.0.0'),
    asset('a', '1.0.0'),
    asset('a', '1.0.0', { schema: {} }),
    asset('b', '1.0.0', { schema: { type: 7 } }),
  ],
  postLineage: [event],
  postLineageBatch: [Array(10_001).fill({})],
  postTelemetry: [{ project_id: 'p', ts: '2026-03-01T00:00:00Z', throughput: 1 }],
  postDelivery: [{ sources: [{ file: 'runs.jsonl', records: [{ line: 1, text: '{}' }] }], files: [] }],
};

test('the document lists every status that a route gives, and each of its own can be had', async () => {
  const { tower, send, runs } = await openPortfolio({
    ...settings(),
    ...product('p', 'ga', { writes_buses: ['event_bus'] }),
  });
  const served = { tower, catchUp: async () => undefined, logFault: () => undefined };
  setServed(served);
  await send(record('p', 'r1', 0, { outputs: ['out.csv'] }));
  await statusOf(ENDPOINTS.postAsset, { body: asset('p', '1.0.0') });
  const common = [...PROBES, { name: (await runs())[0]!.id }];

  for (const [name, endpoint] of Object.entries<Endpoint>(ENDPOINTS)) {
    const own = (BODIES[name] ?? []).flatMap((body) => [
      { body },
      ...(endpoint.path.includes('{') ? [{ body, name: 'nothing' }] : []),
    ]);
    const seen: number[] = [];
    for (const probe of [...common, ...own]) seen.push(await statusOf(endpoint, probe));
    for (const error of [new Error('broken'), new CodedError('store-unavailable', 'busy')]) {
      setServed({ ...served, catchUp: () => Promise.reject(error) });
      seen.push(await statusOf(endpoint, {}));
    }
    setServed(served);
    expect.soft(documented(endpoint), name).toEqual(expect.arrayContaining(seen));
    expect.soft(seen, name).toEqual(expect.arrayContaining(endpoint.statuses));
  }
});

test("the document lists every status that a route's source names", () => {
  const endpoints = Object.values<Endpoint>(ENDPOINTS);
  for (const endpoint of endpoints) {
    const named = readFileSync(fileOf(endpoint), 'utf8').match(/\b[2-5]\d\d\b/g) ?? [];
    const listed = endpoints.filter(({ path }) => path === endpoint.path).flatMap(documented);
    expect.soft(listed, endpoint.path).toEqual(expect.arrayContaining(named.map(Number)));
  }
});
