import { and, eq, isNull, lte, min, or } from 'drizzle-orm';
import { READ, WRITE } from '../derive/io';
import { lookUpNames } from '../derive/names';
import { between, type View } from '../runs/run-sql';
import type { Edge } from '../shapes/buses';
import { HOUR } from '../time/format';
import { Flow, type Backlog } from './flow';

const FIRST_LOOKBACK = 6 * HOUR;

/** A declared reader's backlog at a time. */
export type BacklogAt = (reader: string, at: number) => Backlog | null;

/**
 * Loads as little history as gives exact backlogs from `from` on. A read can only take a version older than
 * itself, so once every reader has taken one of the loaded versions, nothing older can change the answer.
 */
export async function loadBacklogs(
  view: View,
  bus: number,
  readers: readonly Edge[],
  from: number,
): Promise<BacklogAt> {
  const active = readers
    .filter(({ declared, run_count }) => declared && run_count > 0)
    .map(({ project_id }) => project_id);
  if (active.length === 0) return () => null;
  const { db, t } = view.q;
  const projects = await lookUpNames(view.q, 'projects', active);
  const [first] = await db
    .select({ ts: min(t.runBuses.ts) })
    .from(t.runBuses)
    .where(eq(t.runBuses.bus, bus));

  for (let lookback = FIRST_LOOKBACK; ; lookback *= 6) {
    const isAll = from - lookback <= (first?.ts ?? 0);
    const flow = await loadFlow(view, bus, isAll ? null : from - lookback);
    if (isAll || projects.all().every((reader) => flow.backlog(reader, from) !== null)) {
      return (reader, at) => flow.backlog(projects.find(reader) ?? 0, at);
    }
  }
}

async function loadFlow(view: View, bus: number, from: number | null): Promise<Flow> {
  const { db, t } = view.q;
  const { run, project, item, path, ts, role } = t.runIo;
  const query = db.select({ run, project, item, path, ts, role }).from(t.runIo).$dynamic();
  const where = and(eq(t.runIo.bus, bus), eq(t.runIo.counts, 1), between(view, ts, from));
  const { cut } = view;
  const rows = await (cut === null
    ? query.where(where)
    : query
        .innerJoin(t.runs, eq(t.runs.id, run))
        .where(and(where, or(isNull(t.runs.tsEnd), lte(t.runs.tsEnd, cut)))));
  return new Flow(
    rows.filter((row) => row.role === WRITE),
    rows.filter((row) => row.role === READ),
  );
}
