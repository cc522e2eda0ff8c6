import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { busmatrix, busmatrixJson } from '../support/command';
import { config, PAIR, registry } from '../support/evidence';
import { scratchFolder } from '../support/folder';
import { asset } from '../support/governance';
import { record } from '../support/records';

test('a check of nothing does not say that it passed, and fails when strict', async () => {
  const dir = scratchFolder();
  expect(await busmatrix(dir, ['check'])).toMatchObject({
    code: 0,
    stdout: 'Nothing was checked.\n',
    stderr: expect.stringContaining('no project and no run'),
  });
  expect((await busmatrix(dir, ['check', '--strict'])).code).toBe(1);
});

test.each([
  ['run --project writr -- true', 0, 'did you mean "writer"?'],
  ['token create --scope ingest --project writers', 0, 'did you mean "writer"?'],
  ['runs --project readr', 0, 'did you mean "reader"?'],
  ['runs --bus evnt_bus', 0, 'did you mean "event_bus"?'],
  ['asset resolve note 1 --dim enviroment=dev', 0, 'did you mean "environment"?'],
  ['runs --status broken', 2, 'status: expected one of'],
  ['snapshot --out graph.png', 2, '.svg'],
  ['validate nope.yaml', 2, 'nope.yaml: no such file\n'],
  ['asset register nope.json', 2, 'nope.json: no such file\n'],
  ['check --base projects.csv', 2, 'snapshot --out'],
])('%s', async (command, code, said) => {
  const dir = scratchFolder({
    ...registry(PAIR),
    ...config({ contracts: { assets: 'note.json' } }),
    'note.json': asset('note', '1.0.0', { dimensions: { environment: 'prod' } }),
  });
  expect(await busmatrix(dir, command.split(' '))).toMatchObject({
    code,
    stderr: expect.stringContaining(said),
  });
  expect(readdirSync(dir)).not.toContain('graph.png');
});

test('an exception for a misspelt project is pointed out', async () => {
  const exceptions = [{ rule: 'side-channel', project: 'readers', adr: 'ADR-1' }];
  const { stderr } = await busmatrix(scratchFolder({ ...registry(PAIR), ...config({ exceptions }) }), [
    'projects',
  ]);
  expect(stderr).toMatch(/busmatrix.yaml:\d+: no project is named "readers"; did you mean "reader"\?/);
});

test('--status failed finds errors and aborted runs', async () => {
  const runs = ['error', 'aborted', 'success'].map((status, at) => record('writer', status, at, { status }));
  const dir = scratchFolder({ 'runs.jsonl': runs });
  await busmatrix(dir, ['ingest', 'runs.jsonl']);
  expect((await busmatrixJson(dir, ['runs', '--status', 'failed'])).total).toBe(2);
});
