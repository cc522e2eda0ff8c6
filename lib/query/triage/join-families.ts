import { indexBy } from '../../base/core/collections';
import type { FailingJob } from '../../store/history/failing-jobs';
import type { RunRow } from '../../store/history/run-sql';
import { errorLine } from '../../store/history/to-run';
import type { View } from '../../store/tower/view';
import { Families } from './families';

/** A failing job, with what its parent and child runs add. */
export interface Failure extends FailingJob {
  error: string | null;
  /** The child that made its run fail, or the parent that took its run down. */
  relative: Failure | null;
}

/**
 * Puts each parent under its deepest child that is still failing, and each aborted or lost child under its parent. The
 * failure that leads a family gets the family's deepest error.
 */
export async function joinFamilies(view: View, failures: readonly Failure[]): Promise<void> {
  const families = await Families.load(
    view,
    failures.map(({ run }) => run),
  );
  const byJob = indexBy(failures, ({ run }) => run.jobKey);
  const ownErrors = new Map(failures.map((failure) => [failure, failure.error]));
  const openFailure = ({ jobKey, ts }: RunRow): Failure | undefined => {
    const failure = byJob.get(jobKey);
    return failure && failure.since <= ts ? failure : undefined;
  };

  for (const parent of failures) {
    const culprits = await families.culprits(parent.run, (row) => openFailure(row) !== undefined);
    const lead = culprits
      .map(({ row }) => openFailure(row))
      .findLast((failure) => failure && failure !== parent);
    if (lead) parent.relative = lead;

    const chain = [
      { row: parent.run, error: ownErrors.get(parent) ?? null },
      ...culprits.map(({ row, run }) => ({ row, error: errorLine(run) })),
    ];
    const isInChain = ({ id }: RunRow): boolean => chain.some(({ row }) => row.id === id);
    const deepest = chain.findLast(({ error }) => error !== null);
    const leader = lead ?? parent;
    if (deepest && deepest.row.id !== leader.run.id && isInChain(leader.run))
      leader.error = `${deepest.error} (in ${deepest.row.job})`;

    for (const row of families.casualties(parent.run)) {
      const child = openFailure(row);
      if (child?.run.id === row.id && !isInChain(row)) child.relative ??= parent;
    }
  }
}
