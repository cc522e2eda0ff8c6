import { groupBy, isPresent, uniqueBy } from '../../base/core/collections';
import { RUN_RECORDS_BUS } from '../../base/core/vocabulary';
import type { Portfolio } from '../../model/portfolio/portfolio';
import { EMPTY_POINTER } from '../../model/records/pointers';
import { isData } from '../../model/run/datasets';
import { resolvePointer, type ResolvedPointer, type ResolvedRun } from '../../model/run/resolve';
import { runsById, type RunRow } from '../../store/history/run-sql';
import { readRuns } from '../../store/history/to-run';
import { namesOf } from '../../store/rows/names';
import { LISTED } from '../../store/rows/run-io';
import type { View } from '../../store/tower/view';
import { isRead, isWrite, loadIoOfRuns, type Io } from './load-io';

/** A run with the data that it read and wrote, without its logs, manifests, indexes and records. */
export interface DataRun {
  row: RunRow;
  reads: Io[];
  /** By `Io.id`. */
  writes: Map<string, Io>;
  /** Its record has no list of inputs, or names a bus and no item on it. */
  hasUnknownInputs: boolean;
}

/** A run that a concurrent write has just merged or pruned is left out. */
export async function loadDataRuns(view: View, ids: number[]): Promise<DataRun[]> {
  if (ids.length === 0) return [];
  const rows = await runsById(view, ids);
  const resolved = await readRuns(view, rows);
  const all = uniqueBy(await loadIoOfRuns(view, ids), ({ id }) => id);
  const pathName = await namesOf(view.q, 'paths', all.map(({ path }) => path).filter(isPresent));
  const byRun = groupBy(all, ({ run }) => run);

  return rows.flatMap((row) => {
    const run = resolved.get(row.uid);
    if (!run) return [];
    const keep = dataFilter(run, view.portfolio);
    const data = (byRun.get(row.id) ?? []).filter((io) =>
      keep(io, io.path === null ? null : pathName(io.path)),
    );
    return {
      row,
      reads: data.filter(isRead),
      writes: new Map(data.filter(isWrite).map((io) => [io.id, io])),
      hasUnknownInputs: run.inputs === null || run.reads.some(namesNoItem),
    };
  });
}

function dataFilter(run: ResolvedRun, portfolio: Portfolio): (io: Io, pathKey: string | null) => boolean {
  const dataKeys = (pointers: ResolvedPointer[]): Set<string | null> =>
    new Set(pointers.filter((pointer) => isData(pointer, run, portfolio)).map(({ pathKey }) => pathKey));
  const [read, written] = [dataKeys(run.reads), dataKeys(run.writes)];
  return (io, pathKey) => {
    if (io.role !== LISTED) return (isRead(io) ? read : written).has(pathKey);
    const { path } = portfolio.layout.fromKey(pathKey ?? '');
    return isData(
      resolvePointer({ ...EMPTY_POINTER, path }, 'write', run, new Set(), portfolio),
      run,
      portfolio,
    );
  };
}

function namesNoItem({ bus, pathKey, written }: ResolvedPointer): boolean {
  return bus !== RUN_RECORDS_BUS && pathKey === null && (bus === null || written.itemId === null);
}
