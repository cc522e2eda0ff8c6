import { expect, test } from 'vitest';
import { busmatrix, busmatrixJson, serve } from '../support/command';
import { scratchFolder, writeFiles } from '../support/folder';
import { asset, product, settings, trivy } from '../support/governance';
import { expectProblem } from '../support/http';

const WHO = ['--actor', 'ana', '--reason', 'it is time'];
const exitOf = async (dir, ...args) => (await busmatrix(dir, args)).code;

test('a first manifest validates and is in the registry, and a broken one is refused with its line', async () => {
  const dir = scratchFolder({ 'bad.yaml': 'kind: Product\nmetadata:\n  id: p\n  lifecycle: retired\n' });
  expect(await exitOf(dir, 'init', '--manifest')).toBe(0);
  expect(await exitOf(dir, 'validate', 'product-manifest.yaml')).toBe(0);
  writeFiles(dir, settings({ registry: ['**/product-manifest.yaml'] }));
  expect((await busmatrixJson(dir, ['projects'])).projects).toMatchObject([{ lifecycle: 'alpha' }]);
  expect(await busmatrix(dir, ['validate', 'bad.yaml'])).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/^bad.yaml:4: /),
  });
});

test('without a server, the gate passes only what it knows to be deployable', async () => {
  const dir = scratchFolder({
    ...settings(),
    ...product('mute'),
    ...product('p', 'beta'),
    'trivy.json': trivy('LOW'),
  });
  expect(await exitOf(dir, 'lifecycle', 'gate', 'mute')).toBe(2);
  expect(await exitOf(dir, 'lifecycle', 'gate', 'p')).toBe(1);
  expect(await exitOf(dir, 'lifecycle', 'promote', 'p', 'ga', ...WHO)).toBe(1);
  expect(await exitOf(dir, 'lifecycle', 'promote', 'p', 'ga', ...WHO, '--evidence', 'trivy.json')).toBe(0);
  expect(await exitOf(dir, 'lifecycle', 'gate', 'p')).toBe(0);
  expect(await busmatrixJson(dir, ['lifecycle', 'verify'])).toMatchObject({ intact: true, entries: 2 });
});

test('a server registers products, changes states, and answers gateways and CI', async () => {
  const server = await serve(scratchFolder({ ...settings(), ...product('p') }));
  const checkout = scratchFolder({ ...settings(), ...product('p', 'ga') });
  const remote = (...args) => exitOf(checkout, 'lifecycle', ...args, '--server', server.url);
  const patch = (id, state) =>
    server.request(`/api/v1/products/${id}/lifecycle`, {
      method: 'PATCH',
      headers: { 'Content-Type': 'application/json' },
      body: JSON.stringify({ state }),
    });
  const gateway = () => server.request('/api/v1/products/p/gateway');

  expect(
    (await server.post('/products', { name: 'caller', dependencies: [{ productId: 'p' }] })).status,
  ).toBe(201);
  await expectProblem(server.post('/products', { name: 'p' }), 409, /products\/p.yaml/);
  await expectProblem(server.post('/products', { name: 'q', lifecycle: 'retired' }), 400, /lifecycle/);
  await expectProblem(patch('nobody', 'ga'), 404);
  await expectProblem(patch('p', 'sunset'), 422, /dependency-check: caller depends on it/);
  expect(await remote('gate', 'p')).toBe(0);
  expect(await remote('promote', 'p', 'sunset', ...WHO)).toBe(1);

  expect((await patch('p', 'deprecated')).status).toBe(200);
  expect(Object.fromEntries((await gateway()).headers)).toMatchObject({
    'x-portfolio-state': 'deprecated',
    deprecation: expect.stringMatching(/^@\d+$/),
    sunset: expect.stringMatching(/ GMT$/),
  });
  await patch('caller', 'sunset');
  expect(await remote('promote', 'p', 'sunset', ...WHO)).toBe(0);
  await expectProblem(gateway(), 403, /p is sunset/);
  expect(await remote('gate', 'p')).toBe(1);
  expect(await server.get('/lifecycle')).toMatchObject({ attempts: 5, refused_share: 0.4 });
});

test('assets resolve over HTTP with ETags, and from the command line', async () => {
  const dir = scratchFolder({
    ...settings(),
    ...product('p', 'ga', { requires: ['note@^1'] }),
    'note.json': asset('note', '1.0.0'),
  });
  expect(await exitOf(dir, 'asset', 'test')).toBe(1);
  expect(await exitOf(dir, 'asset', 'register', 'note.json')).toBe(0);
  expect(await exitOf(dir, 'asset', 'test')).toBe(0);
  expect(await exitOf(dir, 'asset', 'resolve', 'note', '^2')).toBe(1);

  const server = await serve(dir);
  const get = (headers = {}) => server.request('/api/v1/assets/note?range=%5E1&dim=env=prod', { headers });
  const known = { 'If-None-Match': (await get()).headers.get('etag') };
  expect((await get(known)).status).toBe(304);
  await expectProblem(server.post('/assets', asset('note', '1.0.0', { schema: {} })), 409);
  await expectProblem(server.post('/assets', asset('note', '1.1.0', { schema: {} })), 422, /\/id is removed/);
  expect((await server.post('/assets', asset('note', '1.1.0'))).status).toBe(201);
  expect(await (await get(known)).json()).toMatchObject({ version: '1.1.0' });
  await expectProblem(server.request('/api/v1/assets/note?range=2'), 404);
});
