import type { Column } from 'drizzle-orm';
import type { Queries, Tables } from '../../db/store';
import { groupBy } from '../collections';

type RunTable = Tables['runs' | 'runIo' | 'runBuses' | 'violations'];

/** The rows of the runs that differ from what is stored. */
export interface Change<R> {
  /** The runs that have stored rows to replace. */
  runs: number[];
  removed: R[];
  added: R[];
}

export function diffRows<R>(stored: readonly R[], fresh: readonly R[], runOf: (row: R) => number): Change<R> {
  if (stored.length === 0) return { runs: [], removed: [], added: [...fresh] };
  const before = groupBy(stored, runOf);
  const after = groupBy(fresh, runOf);
  const print = (rows: R[] = []): string =>
    rows
      .map((row) => JSON.stringify(row))
      .sort()
      .join();
  const same = new Set([...before.keys()].filter((run) => print(before.get(run)) === print(after.get(run))));
  return {
    runs: [...before.keys()].filter((run) => !same.has(run)),
    removed: stored.filter((row) => !same.has(runOf(row))),
    added: fresh.filter((row) => !same.has(runOf(row))),
  };
}

export async function applyChange<T extends RunTable>(
  q: Queries,
  table: T,
  runColumn: Column,
  change: Change<T['$inferSelect']>,
): Promise<void> {
  if (change.runs.length > 0) await q.db.delete(table).where(q.among(runColumn, change.runs));
  await q.insertMany(table, change.added);
}
