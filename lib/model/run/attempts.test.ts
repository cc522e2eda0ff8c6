import { openPortfolio } from '@/test/support/portfolio';
import { minute } from '@/test/support/records';
import { expect, test } from 'vitest';

test.each([
  [
    'its own start',
    [
      { ts_start: minute(10), status: 'running' },
      { ts_end: minute(9.9), status: 'ok' },
    ],
    ['success'],
  ],
  [
    'a retry, when the first attempt has an end',
    [
      { ts_start: minute(0), ts_end: minute(1), status: 'error' },
      { ts_start: minute(10), status: 'running' },
      { ts_end: minute(9.9), status: 'ok' },
    ],
    ['success', 'error'],
  ],
  [
    'the first attempt, when that has no other',
    [
      { ts_start: minute(0), status: 'running' },
      { ts_start: minute(10), status: 'running' },
      { ts_end: minute(9.9), status: 'ok' },
    ],
    ['lost', 'success'],
  ],
  [
    'the first attempt, when that has reported its end twice',
    [
      { ts_start: minute(0), ts_end: minute(1), status: 'ok' },
      { ts_end: minute(1.1), status: 'ok' },
      { ts_start: minute(10), status: 'running' },
    ],
    ['lost', 'success'],
  ],
  [
    'no attempt that began hours later',
    [
      { ts_start: minute(300), status: 'running' },
      { ts_end: minute(9), status: 'ok' },
    ],
    ['lost', 'success'],
  ],
])('an end stamped before a start joins %s', async (_, records, statuses) => {
  const { send, runs } = await openPortfolio();
  await send(...records.map((fields) => ({ run_id: 'r', project_id: 'a', ...fields })));
  expect((await runs()).map(({ status }) => status)).toEqual(statuses);
});
