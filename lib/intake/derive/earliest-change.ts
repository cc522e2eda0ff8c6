import type { Row } from '../../../db/store';
import { minOf } from '../../base/core/collections';
import type { RowChange } from '../../store/rows/row-changes';
import { EVERYTHING } from '../../store/tower/watermarks';

/** The watermark for these changes: the earliest time that they affect. Infinity if only verdicts changed. */
export function earliestChange(runs: RowChange<Row<'runs'>>, io: RowChange<Row<'runIo'>>): number {
  const timing = differing(
    runs,
    (run) =>
      `${run.id} ${run.uid} ${run.project} ${run.job} ${run.ts} ${run.tsEnd} ${run.tsStart} ${run.status}`,
  );
  const counted = (rows: Row<'runIo'>[]): Row<'runIo'>[] => rows.filter(({ counts }) => counts === 1);
  const changedIo = differing(
    { removed: counted(io.removed), added: counted(io.added) },
    (row) => `${row.run} ${row.project} ${row.role} ${row.ts} ${itemKeysOf(row)}`,
  );
  // A row with both an id and a path says that they are one item, which also affects how earlier rows are matched.
  // So when a row's keys disappear, no cached history can be kept.
  const keptKeys = new Set(changedIo.removed.length > 0 ? counted(io.added).map(itemKeysOf) : []);
  if (changedIo.removed.some((row) => !keptKeys.has(itemKeysOf(row)))) return EVERYTHING;

  const lists = [timing.removed, timing.added, changedIo.removed, changedIo.added];
  return minOf(lists.map((rows) => minOf(rows.map(({ ts }) => ts)))) ?? Infinity;
}

function itemKeysOf({ bus, item, path }: Row<'runIo'>): string {
  return `${bus} ${item} ${path}`;
}

type Sides<R> = Pick<RowChange<R>, 'removed' | 'added'>;

/** Drops the rows that have the same `print` on both sides. */
function differing<R>({ removed, added }: Sides<R>, print: (row: R) => string): Sides<R> {
  if (removed.length === 0) return { removed, added };
  const [before, after] = [new Set(removed.map(print)), new Set(added.map(print))];
  return {
    removed: removed.filter((row) => !after.has(print(row))),
    added: added.filter((row) => !before.has(print(row))),
  };
}
