import { openPortfolio } from '@/test/support/portfolio';
import { minute, record } from '@/test/support/records';
import { expect, test } from 'vitest';
import { checkAsText } from './check-text';

const DAY = 24 * 60;

test('each quiet job of a project gets its line, up to ten', async () => {
  const { send, findings } = await openPortfolio({}, minute(9 * DAY));
  const jobs = [...'abcdefghijkl'];
  const week = [0, 1, 2, 3, 4, 5, 6];
  await send(
    ...jobs.flatMap((job) => week.map((day) => record('p', `${job}${day}`, day * DAY + 120, { job }))),
  );
  const result = {
    findings: await findings({ rule: 'job-gone-quiet' }),
    blocking: [],
    scanned: {},
    passed: true,
  };
  const text = checkAsText(result as never, (file) => file);
  expect([...text.matchAll(/job: (\w+),/g)].map(([, job]) => job)).toEqual(jobs.slice(0, 10));
  expect(text).toContain('and 2 more like it');
});
