import { expect, test } from 'vitest';
import { busmatrix, busmatrixJson, serve } from '../support/command';
import { scratchFolder } from '../support/folder';
import { minute, record } from '../support/records';

const paths = (...names) => names.map((name) => ({ path: `s3://lake/${name}` }));

async function shop() {
  const dir = scratchFolder({
    'busmatrix.yaml': 'sources:\n  - path: runs.jsonl\n',
    'runs.jsonl': [
      record('shop', '1', 0, { job: 'extract', outputs: paths('raw/orders.csv') }),
      record('shop', '2', 10, { job: 'clean\u001b[2J', inputs: paths('raw'), outputs: paths('clean.csv') }),
      record('mail', '3', 20, { job: 'send', inputs: paths('clean.csv'), status: 'error' }),
    ],
  });
  await busmatrix(dir, ['scan']);
  return dir;
}

test('lineage lists what each job reads and writes, and the jobs at the other end', async () => {
  const dir = await shop();
  expect((await busmatrix(dir, ['lineage'])).stdout.split('\n')).toEqual([
    'mail',
    '  send (failed)',
    '    reads  s3://lake/clean.csv  from shop / clean\\u001b[2J',
    '',
    'shop',
    '  clean\\u001b[2J',
    '    reads  s3://lake/raw  from extract',
    '    writes s3://lake/clean.csv  for mail / send',
    '  extract',
    '    writes s3://lake/raw/orders.csv  for clean\\u001b[2J',
    '',
    '3 jobs, 3 datasets, 2 links between jobs.',
    '',
  ]);
  expect((await busmatrixJson(dir, ['lineage', '--at', minute(5)])).jobs).toMatchObject([{ job: 'extract' }]);
  for (const [flags, message] of [
    [['--json', '--format', 'dot'], /different things/],
    [['--format', 'svg'], /text, json, dot, mermaid/],
    [['--at', 'teatime'], /teatime/],
  ] as const)
    expect(await busmatrix(dir, ['lineage', ...flags])).toMatchObject({
      code: 2,
      stdout: '',
      stderr: expect.stringMatching(message),
    });
});

test('the route answers in each format as the command does', async () => {
  const dir = await shop();
  const server = await serve(dir);
  expect(await server.get('/lineage')).toEqual(await busmatrixJson(dir, ['lineage']));
  for (const [format, type, start] of [
    ['dot', 'text/vnd.graphviz', /^digraph/],
    ['mermaid', 'text/plain', /^flowchart/],
  ] as const) {
    const response = await server.request(`/api/v1/lineage?format=${format}&at=${minute(15)}`);
    const text = await response.text();
    expect(response.headers.get('content-type')).toBe(`${type}; charset=utf-8`);
    expect(text).toMatch(start);
    expect(text).toContain('extract');
    expect(text).not.toContain('send');
    expect((await busmatrix(dir, ['lineage', '--format', format, '--at', minute(15)])).stdout).toBe(text);
  }
  expect(await server.get('/lineage?format=svg')).toMatchObject({
    status: 400,
    detail: expect.stringContaining('format'),
  });
});
