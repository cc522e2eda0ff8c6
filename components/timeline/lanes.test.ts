import { toIso } from '@/lib/base/time/format';
import type { TimelineRow } from '@/lib/model/shapes/jobs';
import { expect, test } from 'vitest';
import { markNear, toLanes } from './lanes';

type Bar = [status: TimelineRow['bars'][number]['status'], from: number, to: number];

function row(project_id: string, job: string | null, bars: Bar[], missed: number[] = []): TimelineRow {
  const full = bars.map(([status, from, to]) => ({
    status,
    from: toIso(from),
    to: toIso(to),
    runs: 1,
    run: 'r',
  }));
  return { project_id, job, bars: full, missed: missed.map(toIso), checked_from: null };
}

const lanesOf = (rows: TimelineRow[]) => toLanes({ rows, bucket_ms: 10 });

test("failures come first, then misses, then what a success has followed, and a lone job takes its project's misses", () => {
  const fine: Bar[] = [['success', 1, 2]];
  const lanes = lanesOf([
    row('a', 'fine', fine),
    row('a', 'mended', [['error', 0, 1], ...fine]),
    row('b', null, [], [5]),
    row('b', 'only', fine),
    row('c', null, [], [5]),
    row('c', 'fine', fine),
    row('c', 'lost', [['lost', 1, 1]]),
  ]);
  expect(lanes.map(({ project_id, job, urgency }) => `${project_id} ${job} ${urgency}`)).toEqual([
    'c lost 2',
    'c null 1',
    'b only 1',
    'a mended 2',
    'a fine 0',
    'c fine 0',
  ]);
});

test('the pointer finds a failure inside a bar of successes, and nothing in a gap', () => {
  const [{ marks }] = lanesOf([
    row('p', 'j', [
      ['success', 0, 100],
      ['error', 50, 50],
    ]),
  ]);
  expect([20, 47, 104, 110].map((time) => markNear(marks, time, 5)?.kind)).toEqual([
    'success',
    'error',
    'success',
    undefined,
  ]);
});

test('missed due times in neighbouring buckets are one mark', () => {
  const [{ marks }] = lanesOf([row('p', 'j', [], [10, 20, 35, 70])]);
  expect(marks.map(({ from, to }) => [from, to])).toEqual([
    [10, 35],
    [70, 70],
  ]);
});
