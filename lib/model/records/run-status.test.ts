import { openPortfolio } from '@/test/support/portfolio';
import { record } from '@/test/support/records';
import { expect, test } from 'vitest';

test.each([
  [{ status: 'OOMKilled' }, 'error'],
  [{ status: 'OUT_OF_MEMORY' }, 'error'],
  [{ status: 'oom-kill' }, 'error'],
  [{ status: 'DeadlineExceeded' }, 'error'],
  [{ status: 'zoomed' }, 'unknown'],
  [{ status: 'Skipped' }, 'skipped'],
  [{ status: 137 }, 'error'],
  [{ status: 0 }, 'unknown'],
  [{ status: 200 }, 'unknown'],
  [{ status: 'Exited (2)' }, 'error'],
  [{ status: 'exit 0' }, 'success'],
  [{ status: undefined, exit_code: 3 }, 'error'],
  [{ status: undefined, returncode: '-9' }, 'error'],
  [{ status: undefined, exitCode: 0 }, 'success'],
  [{ status: 'done', exit_code: 1 }, 'error'],
  [{ status: 'warning', exit_code: 1 }, 'error'],
  [{ status: 'completed', exit_code: '0:9' }, 'error'],
  [{ status: 'completed', exit_code: '0:0' }, 'success'],
  [{ status: 'completed', exit_code: 'SIGKILL' }, 'error'],
  [{ status: 'running', exit_code: 137 }, 'error'],
  [{ status: 'running', exit_code: -1, ts_end: undefined }, 'lost'],
  [{ status: undefined, error: '<nil>' }, 'unknown'],
  [{ status: 'cancelled', exit_code: 143 }, 'aborted'],
  [{ status: undefined, error: 'no space' }, 'error'],
  [{ status: undefined, exit_code: 0, error: 'no space' }, 'error'],
  [{ status: undefined, error: 'None' }, 'unknown'],
  [{ status: undefined, errors: [] }, 'unknown'],
])('%o is %s', async (fields, status) => {
  const { send, runs } = await openPortfolio();
  await send(record('a', 'r', 0, fields));
  expect(await runs()).toMatchObject([{ status }]);
});
