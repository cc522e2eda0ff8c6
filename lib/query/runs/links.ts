import { indexBy, unique } from '../../base/core/collections';
import { factsOfPointers } from '../../model/run/dataset-facts';
import { writtenAt, type ResolvedPointer, type ResolvedRun } from '../../model/run/resolve';
import type { LinkedPointer } from '../../model/shapes/runs';
import { findIo, type IoMatch, type IoSearch } from '../../store/history/find-io';
import { runsById, toRef, type RunRow } from '../../store/history/run-sql';
import { toPointer } from '../../store/history/to-run';
import { READ, WRITE } from '../../store/rows/run-io';
import type { RunKeys } from '../../store/rows/run-keys';
import type { View } from '../../store/tower/view';

/** All pointers are listed, but only this many inputs and this many outputs are linked to other runs. */
const LINKED_POINTERS = 200;
const LINKED_READERS = 10;

/** A run's inputs with the runs that wrote them, and its outputs with the runs that read them. */
export async function linkPointers(
  view: View,
  row: RunRow,
  run: ResolvedRun,
  keys: RunKeys,
): Promise<Record<'inputs' | 'outputs', LinkedPointer[]>> {
  const linked = new Map<ResolvedPointer, number[]>();
  for (const input of run.reads.slice(0, LINKED_POINTERS))
    linked.set(input, await writerOf(ioFinder(view, row, input, keys), row.ts));
  for (const output of run.writes.slice(0, LINKED_POINTERS)) {
    linked.set(output, await readersOf(ioFinder(view, row, output, keys), writtenAt(run)));
  }
  const rows = indexBy(await runsById(view, [...linked.values()].flat()), ({ id }) => id);
  const factsOf = factsOfPointers(run);
  const list = (direction: ResolvedPointer['direction']): LinkedPointer[] =>
    run.pointers
      .filter((pointer) => pointer.direction === direction)
      .map((pointer) => ({
        ...toPointer(pointer),
        selector: pointer.written.selector,
        ignored: pointer.written.ignored,
        runs: (linked.get(pointer) ?? []).flatMap((id) => rows.get(id) ?? []).map(toRef),
        facts: factsOf(pointer),
      }));
  return { inputs: list('read'), outputs: list('write') };
}

/** Searches the other runs' reads or writes of one pointer's item. */
type IoFinder = (search: Omit<IoSearch, 'exceptRun' | 'rootlessIn'>) => Promise<IoMatch[]>;

function ioFinder(view: View, row: RunRow, pointer: ResolvedPointer, keys: RunKeys): IoFinder {
  const { bus, written, pathKey, location } = pointer;
  const item = (bus && written.itemId && keys.items.find(written.itemId, keys.buses.find(bus))) || null;
  const path = (pathKey && keys.paths.find(pathKey)) || null;
  const rootlessIn = bus === null && location?.rootless ? row.projectKey : undefined;
  return (search) => findIo(view, { item, path }, { ...search, exceptRun: row.id, rootlessIn });
}

/** The run that last wrote the item by that time. A failed run counts, because its file was on disk. */
async function writerOf(find: IoFinder, time: number): Promise<number[]> {
  const [latest] = await find({ role: WRITE, span: 'until', time, limit: 1 });
  return latest ? [latest.run] : [];
}

/** The runs that read the item between the write at that time and the next write. */
async function readersOf(find: IoFinder, time: number): Promise<number[]> {
  const [next] = await find({ role: WRITE, span: 'after', time, limit: 1 });
  const reads = await find({ role: READ, span: 'from', time, limit: LINKED_READERS });
  return unique(reads.filter(({ ts }) => ts < (next?.ts ?? Infinity)).map(({ run }) => run));
}
