import { expect, test } from 'vitest';
import { serve } from '../support/command';
import { scratchFolder } from '../support/folder';

test('serve prints its address and nothing else, and logs only JSON', async () => {
  const { url, child, ended, request } = await serve(scratchFolder());
  expect((await request('/')).status).toBe(200);
  child.kill('SIGTERM');
  const { code, stdout, stderr } = await ended;
  expect([code, stdout]).toEqual([0, `busmatrix is serving ${url}\n`]);
  expect(
    stderr
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line).msg),
  ).toEqual(['Started']);
});
