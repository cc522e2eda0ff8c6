import { and, count, eq, sql } from 'drizzle-orm';
import { between, integer, statusNow, type View } from '../runs/run-sql';
import { DAY, HOUR, MINUTE } from '../time/format';
import { windowStart } from '../time/moment';
import type { Status } from '../vocabulary';

export interface Activity {
  bucket: number;
  status: Status;
  runs: number;
  reads: number;
  writes: number;
}

const BUCKETS = [
  MINUTE,
  5 * MINUTE,
  15 * MINUTE,
  HOUR,
  3 * HOUR,
  6 * HOUR,
  12 * HOUR,
  DAY,
  2 * DAY,
  7 * DAY,
  30 * DAY,
];
const MOST_BUCKETS = 60;

/** The start of each bucket of the view's window. */
export function bucketsOf(view: View): { size: number; starts: number[] } {
  const from = Math.min(windowStart(view), view.now);
  const size = BUCKETS.find((span) => (view.now - from) / span <= MOST_BUCKETS) ?? 365 * DAY;
  const starts: number[] = [];
  for (let start = from - (from % size); start <= view.now; start += size) starts.push(start);
  return { size, starts };
}

/** The window's runs by bucket and status: those of one bus, or all. */
export async function findActivity(view: View, bus: number | 'all', size: number): Promise<Activity[]> {
  const { db, t } = view.q;
  const { ts } = bus === 'all' ? t.runs : t.runBuses;
  const bucket = sql`(${ts} - ${ts} % ${integer(size)})`.mapWith(Number);
  const status = statusNow(view);
  const inWindow = between(view, ts, windowStart(view));
  if (bus === 'all') {
    const rows = await db
      .select({ bucket, status, runs: count() })
      .from(t.runs)
      .where(inWindow)
      .groupBy(bucket, status);
    return rows.map((row) => ({ ...row, reads: 0, writes: row.runs }));
  }
  const reads = sql`sum(${t.runBuses.reads})`.mapWith(Number);
  const writes = sql`sum(${t.runBuses.writes})`.mapWith(Number);
  return db
    .select({ bucket, status, runs: count(), reads, writes })
    .from(t.runBuses)
    .leftJoin(t.runs, eq(t.runs.id, t.runBuses.run))
    .where(and(eq(t.runBuses.bus, bus), inWindow))
    .groupBy(bucket, status);
}
