import { toIso } from '@/lib/base/time/format';
import type { RunDetail } from '@/lib/model/shapes/runs';
import { expect, test } from 'vitest';
import { childSteps, failedBranchesFirst } from './stage-children';

function child(job: string, depth: number, fields: object = {}): RunDetail['descendants'][number] {
  const run = { id: job, run_id: job, project_id: 'p', ts: toIso(1000), duration_ms: 500, error: null };
  return { ...run, job, depth, status: 'success', ...fields };
}

test("a child loses its parent's name, and is open only while it has not ended", () => {
  const descendants = [
    child('dag.load', 1),
    child('dag.load.query', 2, { status: 'lost', duration_ms: null }),
    child('dagger', 1, { status: 'error', duration_ms: null }),
  ];
  expect(childSteps({ job: 'dag', descendants })).toMatchObject([
    { name: 'load', ts_start: toIso(1000), ts_end: toIso(1500) },
    { name: 'query', ts_start: toIso(1000), ts_end: null },
    { name: 'dagger', ts_start: null, ts_end: toIso(1000) },
  ]);
});

test('a failure moves up with the runs above it, and every run stays under its parent', () => {
  const tree = [
    child('a', 1),
    child('a1', 2),
    child('b', 1),
    child('b1', 2),
    child('b2', 2, { status: 'error' }),
    child('c', 1),
  ];
  expect(failedBranchesFirst(tree).map(({ job }) => job)).toEqual(['b', 'b2', 'b1', 'a', 'a1', 'c']);
});
