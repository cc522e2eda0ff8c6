import { sql, type SQL } from 'drizzle-orm';
import type { Row } from '../../../db/store';
import { SUCCEEDED, type Status } from '../../base/core/vocabulary';
import type { ItemKeys } from '../../store/history/item-identities';
import { integer, statusNow } from '../../store/history/run-sql';
import { LISTED, READ, role, WRITE } from '../../store/rows/run-io';
import type { View } from '../../store/tower/view';

/** An item as one pointer names it. */
export interface Target extends ItemKeys {
  /** For a relative path of a project that has no root: that project's key. */
  rootlessIn: number | null;
}

/** A read or a write, with what provenance needs of its run. */
export interface Io extends Target {
  /** The same however the row was loaded. */
  id: string;
  role: number;
  bus: number | null;
  /** The run's start for a read, its end for a write. */
  ts: number;
  run: number;
  uid: string;
  job: number;
  status: Status;
  began: number;
  /** Infinity while the run is running. */
  ended: number;
  /** The run succeeded, or is a stream that has reported this write. */
  isSound: boolean;
}

type IoRow = Omit<Row<'runIo'>, 'checksum'> &
  Pick<Io, 'uid' | 'job' | 'status' | 'began'> & { ts_end: number | null; last_seen: number | null };

const EARLIEST = sql.raw(String(Number.MIN_SAFE_INTEGER));

/** The newest `limit` reads, or writes, of each of these ids or paths, and those that tie with the oldest of them. */
export function loadIoOfKeys(
  view: View,
  column: keyof ItemKeys,
  keys: number[],
  kind: 'reads' | 'writes',
  limit: number,
): Promise<Io[]> {
  if (keys.length === 0) return Promise.resolve([]);
  const { q } = view;
  const key = sql.raw(column);
  const roles = (kind === 'reads' ? [READ] : [WRITE, LISTED])
    .map((value) => `select ${value} as role`)
    .join(' union all ');
  return select(
    view,
    sql`${column === 'item' ? q.t.items : q.t.paths} n cross join (${sql.raw(roles)}) k cross join run_io w`,
    sql`${q.among(sql`n.id`, keys)} and w.${key} = n.id and w.role = k.role and w.ts >= coalesce((
      select x.ts from run_io x where x.${key} = n.id and x.role = k.role ${untilCutoff(view, 'x')}
      order by x.ts desc limit 1 offset ${integer(limit - 1)}), ${EARLIEST})`,
  );
}

export function loadIoOfRuns(view: View, runs: number[]): Promise<Io[]> {
  const roles = sql.join([READ, WRITE, LISTED].map(role), sql`, `);
  return select(view, sql`run_io w`, sql`${view.q.among(sql`w.run`, runs)} and w.role in (${roles})`);
}

/** The ids and paths that a pointer or an index entry gives together with one of these. */
export function loadPairs(view: View, column: keyof ItemKeys, keys: number[]): Promise<ItemKeys[]> {
  if (keys.length === 0) return Promise.resolve([]);
  const { q } = view;
  const isPair = sql`${q.among(sql.raw(column), keys)} and ${sql.raw(column === 'item' ? 'path' : 'item')} + 0 > 0`;
  return q.rows(sql`
    select item, path from run_io w where ${isPair} and role <= ${role(WRITE)} ${untilCutoff(view, 'w')}
    union select item, path from entries where ${isPair}`);
}

function untilCutoff({ cut }: View, alias: string): SQL {
  return cut === null ? sql`` : sql`and ${sql.raw(alias)}.ts <= ${integer(cut)}`;
}

/**
 * A file that a manifest lists counts as written only if no run has it as an output, because a manifest may also list
 * the files of earlier runs.
 */
async function select(view: View, from: SQL, where: SQL): Promise<Io[]> {
  const rows = await view.q.rows<IoRow>(sql`
    select w.run, w.role, w.bus, w.item, w.path, w.project, w.ts, w.rootless, w.counts,
      runs.uid, runs.job, runs.ts as began, runs.ts_end, runs.last_seen, ${statusNow(view)} as status
    from ${from} cross join runs
    where ${where} ${untilCutoff(view, 'w')} and runs.id = w.run and (w.role <> ${role(LISTED)} or not exists (
      select 1 from run_io o where o.path = w.path and o.role = ${role(WRITE)} ${untilCutoff(view, 'o')}))`);
  return rows.map(toIo);
}

function toIo(row: IoRow): Io {
  const { run, bus, item, path, ts, uid, job, status, began, ts_end } = row;
  // `counts` covers only items on a bus. Any other write is dated by its run's start or end, unless a stream reported it.
  const isReported = row.counts === 1 || (ts !== began && ts !== ts_end);
  const lastSign = status === 'lost' ? row.last_seen : ts_end;
  return {
    id: `${run} ${row.role} ${item} ${path}`,
    role: row.role,
    bus,
    item,
    path,
    rootlessIn: row.rootless === 1 ? row.project : null,
    ts,
    run,
    uid,
    job,
    status,
    began,
    ended: status === 'running' ? Infinity : Math.max(began, lastSign ?? began),
    isSound: SUCCEEDED.includes(status) || isReported,
  };
}

export function isRead(io: Io): boolean {
  return io.role === READ;
}

export function isWrite(io: Io): boolean {
  return io.role !== READ;
}

/** The relative paths of two projects without a root never match each other. */
export function mayMatch(a: Target, b: Target): boolean {
  return a.rootlessIn === null || b.rootlessIn === null || a.rootlessIn === b.rootlessIn;
}
