import { and, asc, eq, gt, lte } from 'drizzle-orm';
import type { ResolvedRun } from '../../model/run/resolve';
import type { RunDetail } from '../../model/shapes/runs';
import { findDescendants, findParent } from '../../store/history/children';
import { selectRuns, STRIP_RUNS, toRef, type RunRow } from '../../store/history/run-sql';
import { errorLine } from '../../store/history/to-run';
import type { View } from '../../store/tower/view';

const LATER_RUNS = 10;
const MAX_DESCENDANTS = 2000;

export async function findRelatives(
  view: View,
  row: RunRow,
  run: ResolvedRun,
): Promise<Pick<RunDetail, 'parent' | 'children' | 'descendants' | 'job_runs'>> {
  const { runs } = view.q.t;
  const sameJob = eq(runs.job, row.jobKey);
  const later = await selectRuns(view, {
    where: and(sameJob, gt(runs.ts, row.ts)),
    order: [asc(runs.ts)],
    limit: LATER_RUNS,
  });
  const earlier = await selectRuns(view, {
    where: and(sameJob, lte(runs.ts, row.ts)),
    limit: STRIP_RUNS - later.length,
  });
  const { parent } = run.details;
  const parentRow = await findParent(view, run);
  const children = await findDescendants(view, [row], { most: MAX_DESCENDANTS });
  const below = (id: number, depth: number): RunDetail['descendants'] =>
    (children.get(id) ?? [])
      .filter((child) => child.row.id !== row.id)
      .flatMap((child) => [
        { ...toRef(child.row), depth, error: errorLine(child.run) },
        ...below(child.row.id, depth + 1),
      ]);
  return {
    parent: parent
      ? {
          run_id: parent.runId,
          job: parent.job ?? parentRow?.job ?? null,
          run: parentRow && toRef(parentRow),
        }
      : null,
    children: (children.get(row.id) ?? []).map((child) => toRef(child.row)),
    descendants: below(row.id, 1),
    job_runs: [...earlier.reverse(), ...later].map(toRef),
  };
}
