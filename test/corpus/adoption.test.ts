import { cpSync } from 'node:fs';
import { expect, it } from 'vitest';
import { busmatrix, busmatrixJson, serve } from '../support/command';
import { scratchFolder } from '../support/folder';
import { answersOf, copyOf } from './copy';

it('shows the runs of three producers after init and serve, with no editing', async () => {
  const producers = {
    kb: 'corpus/knowledge-inspect/v2-produced',
    lcd: 'corpus/lcd-kb/lifecycle-produced',
    media_monitor: 'corpus/media_monitor/wrapper-produced',
  };
  const dir = scratchFolder();
  for (const [name, set] of Object.entries(producers))
    cpSync(copyOf(set), `${dir}/${name}`, { recursive: true });
  expect((await busmatrix(dir, ['init'])).code).toBe(0);

  const server = await serve(dir);
  for (const [name, set] of Object.entries(producers)) {
    await expect
      .poll(async () => (await server.get(`/runs?project_id=${name}`)).total, { timeout: 60_000 })
      .toBe(answersOf(set).distinct_runs);
  }
  expect((await busmatrix(dir, ['check'])).code).toBe(0);
});

it("gives the portfolio's impact, backlog and waits", async () => {
  const { at, impact, bottleneck } = answersOf('portfolio');
  const dir = copyOf('portfolio');
  await busmatrix(dir, ['scan']);
  const { of, ...reach } = impact;
  expect(await busmatrixJson(dir, ['impact', of, '--at', at])).toMatchObject(reach);

  const { bus, ...reader } = bottleneck;
  const [worst] = (await busmatrixJson(dir, ['bottlenecks', '--at', at])).buses;
  expect(worst).toMatchObject({ bus, readers: [reader] });
});
