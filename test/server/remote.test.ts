import { expect, it } from 'vitest';
import { busmatrix, busmatrixJson, serve } from '../support/command';
import { config, manifest, PAIR, registry } from '../support/evidence';
import { scratchFolder, writeFiles } from '../support/folder';
import { makeToken, runIdsOf, type TestServer } from '../support/http';
import { freePort } from '../support/postgres-server';
import { minute, record } from '../support/records';

const DECLARED = { ...registry(PAIR), ...config({}, null) };

async function manifestVerdicts(server: TestServer) {
  const { runs } = await server.get('/runs');
  return Object.fromEntries(
    runs.map((run: { run_id: string; invariants: string[] }) => [run.run_id, run.invariants[2]]),
  );
}

it('sends records with the evidence that only the producer sees, and its later changes', async () => {
  const server = await serve(scratchFolder(DECLARED));
  const wrote = (id: string, at: number) =>
    record('writer', id, at, { outputs: [`bus/${id}.txt`], manifest_pointer: `m/${id}.json` });
  const mapped = {
    path: 'exports/*.json',
    project: 'reader',
    map: { run_id: '$file', ts_end: 'at' },
    status_map: { shipped: 'success' },
  };
  const producer = scratchFolder({
    ...DECLARED,
    ...config({ sources: ['runs', mapped] }, null),
    'runs/all.jsonl': [wrote('whole', 0), wrote('bare', 1)],
    'exports/e1.json': { at: minute(3), status: 'shipped' },
    'bus/whole.txt': 'one',
    'bus/bare.txt': 'two',
    'm/whole.json': manifest('whole', { 'bus/whole.txt': 'one' }),
  });
  const scan = () => busmatrix(producer, ['scan', '--server', server.url]);

  expect(await scan()).toMatchObject({ code: 0, stderr: expect.stringContaining('stored 3 records') });
  expect(await manifestVerdicts(server)).toMatchObject({ whole: 'pass', bare: 'fail' });
  expect((await server.get('/runs?run_id=e1')).runs).toMatchObject([
    { project_id: 'reader', status: 'success', ts_end: minute(3) },
  ]);

  writeFiles(producer, {
    'bus/whole.txt': 'changed',
    'm/bare.json': manifest('bare', { 'bus/bare.txt': 'two' }),
  });
  expect((await scan()).stderr).toContain('stored 0 records, had 0');
  expect(await manifestVerdicts(server)).toMatchObject({ whole: 'fail', bare: 'pass' });
  expect((await server.get('/findings?rule=hash-mismatch')).findings).toMatchObject([{ run_ids: ['whole'] }]);
});

it('keeps records while the server is away, also across a prune', async () => {
  const port = await freePort();
  const remote = ['--server', `http://127.0.0.1:${port}`];
  const producer = scratchFolder({ ...DECLARED, 'bus/x.txt': 'x' });
  const command = ['--write', 'event_bus:bus/x.txt', '--', process.execPath, '-e', ''];
  const run = (id: string) =>
    busmatrix(producer, ['run', ...remote, '--project', 'writer', '--run-id', id, ...command]);
  expect(await run('while-away')).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('cannot be reached'),
  });
  expect(await busmatrix(producer, ['scan', ...remote])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('kept'),
  });

  const server = await serve(scratchFolder(DECLARED), ['--port', `${port}`]);
  expect((await run('when-back')).code).toBe(0);
  expect(await manifestVerdicts(server)).toEqual({ 'while-away': 'pass', 'when-back': 'pass' });

  writeFiles(producer, { 'runs/old.jsonl': [record('writer', 'old', -1_000_000)] });
  await busmatrix(producer, ['scan', ...remote]);
  expect(await busmatrixJson(producer, ['prune', '--older-than', '30d'])).toMatchObject({ pruned: 1 });
  await run('after-prune');
  expect(await runIdsOf(server)).toEqual(['after-prune', 'old', 'when-back', 'while-away']);
});

it('loses nothing when projects with a token each share a folder', async () => {
  const dir = scratchFolder(DECLARED);
  const tokens = [
    await makeToken(dir, 'ingest', ['--project', 'writer']),
    await makeToken(dir, 'ingest', ['--project', 'reader']),
  ];
  const { url } = await serve(dir);
  const producer = scratchFolder({
    ...DECLARED,
    'runs/a.jsonl': [record('writer', 'w1', 0), record('reader', 'r1', 1)],
  });
  const scan = (token?: string) =>
    busmatrix(producer, ['scan', '--server', url], { env: { BUSMATRIX_TOKEN: token } });

  expect(await scan()).toMatchObject({ code: 2, stderr: expect.stringContaining('BUSMATRIX_TOKEN') });
  for (const { token } of tokens)
    expect((await scan(token)).stderr).toContain('stored 1 record, had 0 and refused 1');
  expect((await busmatrixJson(dir, ['runs'])).total).toBe(2);
  expect((await busmatrixJson(dir, ['quarantine'])).total).toBe(0);
});

it('the evidence of a run from before its project had a root is placed as its record is', async () => {
  const rooted = { ...DECLARED, ...registry({ ...PAIR, writer: { ...PAIR.writer, root: 'w' } }) };
  const server = await serve(scratchFolder(rooted));
  const producer = scratchFolder({ ...DECLARED, 'bus/.keep': '' });
  const flags = [
    '--project',
    'writer',
    '--run-id',
    'early',
    '--write',
    'event_bus:bus/a',
    '--server',
    server.url,
  ];
  await busmatrix(producer, ['run', ...flags, '--', 'touch', 'bus/a']);
  expect(await manifestVerdicts(server)).toEqual({ early: 'pass' });

  const again = await busmatrix(producer, ['scan', '--server', `${server.url}/api/v1/`, '--resend']);
  expect(again.stderr).toContain('stored 0 records, had 1');
});
