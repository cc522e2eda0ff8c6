import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';

test('a run that uses PostgreSQL can still fail', () => {
  const code = `await (await import('./postgres-server.ts')).loadEmbeddedPostgres(); process.exitCode = 7;`;
  const args = ['--import', 'tsx', '--input-type=module', '--eval', code];
  expect(spawnSync(process.execPath, args, { cwd: import.meta.dirname }).status).toBe(7);
});
