import { and, count, eq, lt, lte, sql, type Column, type SQL } from 'drizzle-orm';
import { invalidInput } from '../../base/core/errors';
import { RUN_RECORDS_BUS } from '../../base/core/vocabulary';
import { runKeyOf } from '../../model/run/identity';
import type { RunQuery } from '../../model/shapes/queries';
import type { RunList } from '../../model/shapes/runs';
import {
  between,
  equalsUnindexed,
  hasStatus,
  newestFirstUnindexed,
  selectRuns,
  type RunRow,
} from '../../store/history/run-sql';
import { toRuns } from '../../store/history/to-run';
import { contains } from '../../store/rows/like';
import { findName } from '../../store/rows/names';
import type { Tower } from '../../store/tower/tower';
import { viewOf, type View } from '../../store/tower/view';

const COUNTED_UP_TO = 10_000;
/** No key is 0, so a name that the store has never seen matches nothing. */
const NO_KEY = 0;

export async function listRuns(tower: Tower, query: RunQuery): Promise<RunList> {
  const view = viewOf(tower, query);
  const { q, portfolio } = view;
  const busName = query.bus === undefined ? RUN_RECORDS_BUS : portfolio.busName(query.bus);
  const busKey = busName === RUN_RECORDS_BUS ? undefined : ((await findName(q, 'buses', busName)) ?? NO_KEY);
  // Scan the bus's runs, unless another filter has a more selective index.
  const bus = isNarrow(query) ? undefined : busKey;
  const onBus = busKey === undefined || bus !== undefined ? undefined : usesBus(view, busKey);
  const time = bus === undefined ? q.t.runs.ts : q.t.runBuses.ts;
  const until = query.until === undefined ? undefined : lt(time, tower.moment({ at: query.until }).now);
  const where = and(await matching(view, query), between(view, time, view.since), until, onBus);

  const page = and(where, query.cursor === undefined ? undefined : after(view, time, query.cursor));
  const order =
    query.project_id !== undefined && leavesOutSuccess(query) ? newestFirstUnindexed(q) : undefined;
  const rows = await selectRuns(view, { where: page, bus, order, limit: query.limit + 1 });
  const shown = rows.slice(0, query.limit);
  const last = shown.at(-1);
  const isAll = query.cursor === undefined && rows.length <= query.limit;
  const counted = isAll ? rows.length : await countRuns(view, where, bus);
  return {
    runs: await toRuns(view, shown),
    total: Math.max(shown.length, isAll ? counted : Math.min(counted, COUNTED_UP_TO)),
    total_is_exact: isAll || counted <= COUNTED_UP_TO,
    next_cursor: last && rows.length > query.limit ? cursorOf(last) : null,
  };
}

function leavesOutSuccess({ status }: RunQuery): boolean {
  return status?.includes('success') === false;
}

function isNarrow(query: RunQuery): boolean {
  return (query.project_id ?? query.job ?? query.run_id) !== undefined || leavesOutSuccess(query);
}

function usesBus({ q: { t } }: View, bus: number): SQL {
  return sql`exists (select 1 from ${t.runBuses} where ${eq(t.runBuses.run, t.runs.id)} and ${equalsUnindexed(t.runBuses.bus, bus)})`;
}

async function matching(view: View, query: RunQuery): Promise<SQL | undefined> {
  const { q, portfolio } = view;
  const { runs, jobs } = q.t;
  const conditions: SQL[] = [];
  if (query.project_id !== undefined) {
    conditions.push(
      eq(runs.project, (await findName(q, 'projects', portfolio.projectId(query.project_id))) ?? NO_KEY),
    );
  }
  if (query.job !== undefined)
    conditions.push(sql`${runs.job} in (select ${jobs.id} from ${jobs} where ${eq(jobs.name, query.job)})`);
  if (query.run_id !== undefined)
    conditions.push(eq(runs.runKey, runKeyOf(query.run_id)), eq(runs.runId, query.run_id));
  if (query.search !== undefined) conditions.push(contains(runs.runId, query.search));
  if (query.status !== undefined) conditions.push(hasStatus(view, query.status));
  return and(...conditions);
}

async function countRuns({ q }: View, where: SQL | undefined, bus: number | undefined): Promise<number> {
  const { runs, runBuses } = q.t;
  const base = q.db.select({ id: runs.id }).from(runs).$dynamic();
  const joined =
    bus === undefined
      ? base
      : base.innerJoin(runBuses, and(eq(runBuses.run, runs.id), eq(runBuses.bus, bus)));
  const [row] = await q.db.select({ total: count() }).from(
    joined
      .where(where)
      .limit(COUNTED_UP_TO + 1)
      .as('counted'),
  );
  return row?.total ?? 0;
}

function cursorOf({ ts, storedEnd, uid }: RunRow): string {
  return `${ts}_${storedEnd ?? 0}_${uid}`;
}

function after({ q }: View, time: Column, cursor: string): SQL | undefined {
  const [, ts, end, uid] = /^(\d{1,15})_(\d{1,15})_(\w+)$/.exec(cursor) ?? [];
  if (uid === undefined) throw invalidInput('cursor', `"${cursor}" is not a next_cursor of this list`);
  const { tsEnd, uid: uidColumn } = q.t.runs;
  return and(
    lte(time, Number(ts)),
    sql`(${time}, coalesce(${tsEnd}, 0), ${uidColumn}) < (${Number(ts)}, ${Number(end)}, ${uid})`,
  );
}
