import { and, eq, isNotNull, isNull, lt, lte, min, or } from 'drizzle-orm';
import { READ, WRITE } from '../derive/io';
import { lookUpNames } from '../derive/names';
import { between, type View } from '../runs/run-sql';
import type { Edge } from '../shapes/buses';
import { HOUR } from '../time/format';
import { Flow, type Backlog, type Tie } from './flow';

const FIRST_LOOKBACK = 6 * HOUR;

/** A declared reader's backlog at a time. */
export type BacklogAt = (reader: string, at: number) => Backlog | null;

function followed(readers: readonly Edge[]): string[] {
  return readers
    .filter(({ declared, run_count }) => declared && run_count > 0)
    .map(({ project_id }) => project_id);
}

export async function loadBacklogs(
  view: View,
  bus: number,
  readers: readonly Edge[],
  from: number,
): Promise<BacklogAt> {
  if (followed(readers).length === 0) return () => null;
  const projects = await lookUpNames(view.q, 'projects', followed(readers));
  const flow = await loadFlow(view, bus, readers, from, false);
  return (reader, at) => flow.backlog(projects.find(reader) ?? 0, at);
}

/**
 * Loads as little history as gives exact figures from `from` on. A read can only take a version older than itself,
 * so once every reader has taken one of the loaded versions, nothing older can change a backlog. Waits also need the
 * version of every read since `from`.
 */
export async function loadFlow(
  view: View,
  bus: number,
  readers: readonly Edge[],
  from: number,
  withWaits: boolean,
): Promise<Flow> {
  const { db, t } = view.q;
  const projects = (await lookUpNames(view.q, 'projects', followed(readers))).all();
  const [first] = await db
    .select({ ts: min(t.runBuses.ts) })
    .from(t.runBuses)
    .where(eq(t.runBuses.bus, bus));
  for (let lookback = FIRST_LOOKBACK; ; lookback *= 6) {
    const start = from - lookback;
    if (start <= (first?.ts ?? Infinity)) return loadSince(view, bus, null);
    const flow = await loadSince(view, bus, start);
    const hasBacklogs = projects.every((reader) => flow.backlog(reader, from) !== null);
    if (hasBacklogs && !(withWaits && (await hasOlderVersions(view, flow, from, start)))) return flow;
  }
}

async function hasOlderVersions({ q }: View, flow: Flow, from: number, start: number): Promise<boolean> {
  const { runIo } = q.t;
  const unmatched = flow.unmatched.filter(({ ts }) => ts >= from);
  for (const column of ['item', 'path'] as const) {
    const keys = new Set(unmatched.flatMap((read) => read[column] ?? []));
    const older = and(
      q.among(runIo[column], keys),
      eq(runIo.role, WRITE),
      lt(runIo.ts, start),
      eq(runIo.counts, 1),
    );
    if (keys.size > 0 && (await q.db.select({ run: runIo.run }).from(runIo).where(older).limit(1)).length > 0)
      return true;
  }
  return false;
}

async function loadSince(view: View, bus: number, from: number | null): Promise<Flow> {
  const { db, t } = view.q;
  const { run, project, item, path, ts, role } = t.runIo;
  const query = db.select({ run, project, item, path, ts, role }).from(t.runIo).$dynamic();
  const where = and(eq(t.runIo.bus, bus), eq(t.runIo.counts, 1), between(view, ts, from));
  const { cut } = view;
  const rows = await (cut === null
    ? query.where(where)
    : query
        .leftJoin(t.runs, eq(t.runs.id, run))
        .where(and(where, or(isNull(t.runs.tsEnd), lte(t.runs.tsEnd, cut)))));
  return new Flow(
    rows.filter((row) => row.role === WRITE),
    rows.filter((row) => row.role === READ),
    await findTies(view, bus, rows, from),
  );
}

/** Where some runs name items by id and others by path, the index or an older run may say which belong together. */
async function findTies(
  { q }: View,
  bus: number,
  loaded: readonly Tie[],
  start: number | null,
): Promise<Tie[]> {
  if (loaded.every(({ item }) => item === null) || loaded.every(({ path }) => path === null)) return [];
  const { runIo, entries } = q.t;
  const { item, path } = runIo;
  const tied = loaded.filter((touch) => touch.item !== null && touch.path !== null);
  const found: Tie[][] = [];
  for (const column of ['item', 'path'] as const) {
    const loose = new Set(loaded.flatMap((touch) => touch[column] ?? []));
    for (const touch of tied) loose.delete(touch[column] ?? 0);
    if (loose.size === 0) continue;
    const listed = await q.db
      .select({ item: entries.item, path: entries.path, bus: entries.bus })
      .from(entries)
      .where(q.among(entries[column], loose));
    found.push(listed.filter((entry) => entry.bus === bus));
    if (start === null) continue;
    const where = and(
      q.among(runIo[column], loose),
      isNotNull(column === 'item' ? path : item),
      eq(runIo.counts, 1),
    );
    // The bus and the time are tested here, so that the database looks up the few keys and not the bus's history.
    const rows = await q.db
      .select({ item, path, bus: runIo.bus, first: min(runIo.ts) })
      .from(runIo)
      .where(where)
      .groupBy(item, path, runIo.bus);
    found.push(rows.filter((row) => row.bus === bus && (row.first ?? 0) < start));
  }
  return found.flat();
}
