import { and, asc, desc, eq, gt, gte, lte, ne, or, type Column } from 'drizzle-orm';
import type { Row } from '../../db/store';
import { indexBy, minOf, unique } from '../collections';
import { READ, WRITE } from '../derive/io';
import type { Keys } from '../derive/keys';
import type { LinkedPointer } from '../shapes/runs';
import { writtenAt, type Placed } from './place';
import { runsById, toRef, type RunRow, type View } from './run-sql';
import { toPointer, type FullRun } from './to-run';

/** A run with thousands of pointers lists them all and links these. */
const LINKED_POINTERS = 200;
const LINKED_READERS = 10;

/** A run's inputs with the runs that wrote them, and its outputs with the runs that read them. */
export async function linkPointers(
  view: View,
  row: RunRow,
  run: FullRun,
  keys: Keys,
): Promise<Record<'inputs' | 'outputs', LinkedPointer[]>> {
  const linked = new Map<Placed, number[]>();
  for (const input of run.reads.slice(0, LINKED_POINTERS))
    linked.set(input, await writerOf(view, row, handlesOf(view, input, keys)));
  for (const output of run.writes.slice(0, LINKED_POINTERS)) {
    linked.set(output, await readersOf(view, row, writtenAt(run), handlesOf(view, output, keys)));
  }
  const rows = indexBy(await runsById(view, [...linked.values()].flat()), ({ id }) => id);
  const list = (direction: Placed['direction']): LinkedPointer[] =>
    run.pointers
      .filter((pointer) => pointer.direction === direction)
      .map((pointer) => ({
        ...toPointer(pointer),
        selector: pointer.written.selector,
        ignored: pointer.written.ignored,
        runs: (linked.get(pointer) ?? []).flatMap((id) => rows.get(id) ?? []).map(toRef),
      }));
  return { inputs: list('read'), outputs: list('write') };
}

/** A column of `run_io` and the key that this thing has in it. */
export type Handle = { column: Column; key: number; rootless: boolean };

/** Two pointers name the same thing if their bus and id agree, or their paths do. */
export function handlesOf({ q }: View, { bus, written, pathKey, location }: Placed, keys: Keys): Handle[] {
  const item = bus && written.itemId ? keys.items.find(written.itemId, keys.buses.find(bus)) : undefined;
  const path = pathKey === null ? undefined : keys.paths.find(pathKey);
  return [
    ...(item === undefined ? [] : [{ column: q.t.runIo.item, key: item, rootless: false }]),
    ...(path === undefined
      ? []
      : [{ column: q.t.runIo.path, key: path, rootless: bus === null && location?.rootless === true }]),
  ];
}

type Touch = Pick<Row<'runIo'>, 'run' | 'ts' | 'counts'>;

async function touches(
  view: View,
  row: RunRow,
  handles: Handle[],
  role: number,
  span: 'before' | 'after' | 'from',
  time: number,
  limit: number,
): Promise<Touch[]> {
  const { runIo } = view.q.t;
  const { run, ts, counts } = runIo;
  const when = { before: lte, after: gt, from: gte }[span](ts, time);
  const found: Touch[] = [];
  for (const { column, key, rootless } of handles) {
    const mayMatch = rootless ? or(eq(runIo.rootless, 0), eq(runIo.project, row.projectKey)) : undefined;
    const where = and(eq(column, key), eq(runIo.role, role), when, ne(run, row.id), mayMatch);
    const order = span === 'before' ? desc(ts) : asc(ts);
    found.push(
      ...(await view.q.db.select({ run, ts, counts }).from(runIo).where(where).orderBy(order).limit(limit)),
    );
  }
  return found.sort((a, b) => (span === 'before' ? b.ts - a.ts : a.ts - b.ts));
}

/** The latest write before the run began, a failed run's too: that is what lay on the disk. */
async function writerOf(view: View, row: RunRow, handles: Handle[]): Promise<number[]> {
  const [latest] = await touches(view, row, handles, WRITE, 'before', row.ts, 1);
  return latest ? [latest.run] : [];
}

async function readersOf(view: View, row: RunRow, written: number, handles: Handle[]): Promise<number[]> {
  const overwritten = minOf(
    (await touches(view, row, handles, WRITE, 'after', written, 1)).map(({ ts }) => ts),
  );
  const reads = await touches(view, row, handles, READ, 'from', written, LINKED_READERS);
  return unique(reads.filter(({ ts }) => overwritten === null || ts < overwritten).map(({ run }) => run));
}
