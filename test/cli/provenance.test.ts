import { expect, test } from 'vitest';
import { busmatrix, busmatrixJson, serve } from '../support/command';
import { registry } from '../support/evidence';
import { scratchFolder } from '../support/folder';
import { blocks } from '../support/manual';
import { minute, record } from '../support/records';

const step = (job: string, id: string, start: number, inputs: string[], outputs: string[]) =>
  record('sales', id, start, { job, inputs, outputs });

async function scannedFolder() {
  const dir = scratchFolder({
    ...registry({ sales: { root: 'sales', run_record_location: 'runs.jsonl' } }),
    'sales/runs.jsonl': [
      step('fetch', 'f1', 0, [], ['raw.csv']),
      step('clean', 'c1', 10, ['raw.csv'], ['orders.csv']),
      step('report', 'r1', 20, ['orders.csv'], ['report.md']),
      step('mail', 'm1', 30, ['report.md'], []),
      step('fetch', 'f2', 40, [], ['raw.csv']),
    ],
  });
  await busmatrix(dir, ['scan']);
  return dir;
}

test("the manual's example is what the command prints", async () => {
  const { stdout, code } = await busmatrix(await scannedFolder(), ['provenance', 'sales/orders.csv']);
  expect(stdout.trim()).toBe(blocks('docs/provenance.md', 'text')[0].trim());
  expect(code).toBe(0);
});

test('the command and the route give one answer, and refuse an unknown name', async () => {
  const dir = await scannedFolder();
  const flags = ['--dir', '..', '--run', 'f1', '--at', minute(15)];
  const answer = await busmatrixJson(`${dir}/sales`, ['provenance', './raw.csv', ...flags]);
  expect(answer).toMatchObject({
    item: { name: 'sales/raw.csv', superseded: false },
    upstream: [],
    downstream: [{ name: 'sales/orders.csv', bus: null, run: { run_id: 'c1' }, out_of_date: false }],
  });
  const server = await serve(dir);
  expect(await server.get(`/provenance?name=raw.csv&run=f1&at=${minute(15)}`)).toEqual(answer);

  expect((await server.request('/api/v1/provenance?name=nothing')).status).toBe(404);
  expect((await server.request('/api/v1/provenance')).status).toBe(400);
  expect(await busmatrix(dir, ['provenance', 'order.csv'])).toMatchObject({
    code: 2,
    stdout: '',
    stderr: expect.stringContaining('Did you mean "sales/orders.csv"?'),
  });
});
