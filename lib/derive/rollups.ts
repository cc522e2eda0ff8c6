import { and, desc, eq, gt, type SQL } from 'drizzle-orm';
import type { Queries, Row } from '../../db/store';
import { raise } from '../meta';
import { DAY, floorTo, HOUR } from '../time/format';
import { FAILED, SUCCEEDED, type Status } from '../vocabulary';
import type { Change } from './changes';
import { READ, WRITE } from './io';
import { Tally } from './tally';

/** `hour_tallies.bus` of the rows that count every run. */
export const ALL_RUNS = 0;

export interface Changes {
  runs: Change<Row<'runs'>>;
  buses: Change<Row<'runBuses'>>;
  violations: Change<Row<'violations'>>;
}

function signed<R>({ removed, added }: Change<R>): [R, 1 | -1][] {
  return [...removed.map((row): [R, -1] => [row, -1]), ...added.map((row): [R, 1] => [row, 1])];
}

/** What a run adds to its project's day. Null for one that has neither succeeded nor failed. */
export function dayOf(
  run: Pick<Row<'runs'>, 'project' | 'ts' | 'status' | 'tsStart' | 'tsEnd' | 'written' | 'cost'>,
): Row<'dayTallies'> | null {
  const { project, ts, tsStart, tsEnd, written, cost } = run;
  const failed = Number(FAILED.includes(run.status as Status));
  if (!failed && !SUCCEEDED.includes(run.status as Status)) return null;
  const duration = failed || tsStart === null || tsEnd === null ? null : Math.max(0, tsEnd - tsStart);
  const sums = {
    timed: Number(duration !== null),
    duration: duration ?? 0,
    written: failed ? 0 : written,
    costed: Number(cost !== null),
    cost: cost ?? 0,
  };
  return { day: floorTo(ts, DAY), project, runs: 1, failed, ...sums };
}

/** Call it after the changes themselves are stored. Running runs are left out of the hours, since the clock makes them lost. */
export async function updateRollups(
  q: Queries,
  { runs, buses, violations }: Changes,
  now: number,
): Promise<void> {
  const { t } = q;
  const hours = new Tally(t.hourTallies, ['bus', 'hour', 'status', 'verdicts'], 'runs');
  const days = new Tally(t.dayTallies, ['day', 'project'], 'runs');
  const edges = new Tally(t.edgeTallies, ['project', 'bus', 'role'], 'runs');
  const findings = new Tally(t.findingTallies, ['finding', 'job'], 'runs');

  for (const [run, sign] of signed(runs)) {
    const { ts, status, verdicts } = run;
    if (status !== 'running')
      hours.add(
        { bus: ALL_RUNS, hour: floorTo(ts, HOUR), status, verdicts, runs: 1, reads: 0, writes: 1 },
        sign,
      );
    const day = dayOf(run);
    if (day) days.add(day, sign);
  }
  for (const [{ bus, project, ts, status, reads, writes }, sign] of signed(buses)) {
    if (status !== 'running')
      hours.add({ bus, hour: floorTo(ts, HOUR), status, verdicts: '', runs: 1, reads, writes }, sign);
    if (reads > 0) edges.add({ project, bus, role: READ, runs: 1, last: ts }, sign);
    if (writes > 0) edges.add({ project, bus, role: WRITE, runs: 1, last: ts }, sign);
  }
  for (const [{ finding, job, ts }, sign] of signed(violations))
    findings.add({ finding, job, runs: 1, last: ts }, sign);

  const newest = async (
    table: typeof t.runBuses | typeof t.violations,
    where: SQL | undefined,
  ): Promise<number> =>
    (await q.db.select({ ts: table.ts }).from(table).where(where).orderBy(desc(table.ts)).limit(1))[0]?.ts ??
    0;
  await hours.apply(q);
  await days.apply(q);
  await edges.apply(q, ({ project, bus, role }) =>
    newest(
      t.runBuses,
      and(
        eq(t.runBuses.bus, bus),
        eq(t.runBuses.project, project),
        gt(role === READ ? t.runBuses.reads : t.runBuses.writes, 0),
      ),
    ),
  );
  await findings.apply(q, ({ finding, job }) =>
    newest(t.violations, and(eq(t.violations.finding, finding), eq(t.violations.job, job))),
  );
  if (signed(runs).some(([{ ts }]) => ts < floorTo(now, DAY))) await raise(q, 'pastRevision');
}

const ROWS_AT_ONCE = 5000;

/** Adds the rollups up again from the stored rows. */
export async function recountRollups(q: Queries, now: number): Promise<void> {
  const { db, t } = q;
  for (const table of [t.hourTallies, t.dayTallies, t.edgeTallies, t.findingTallies]) await db.delete(table);
  const fresh = <R>(added: R[]): Change<R> => ({ runs: [], removed: [], added });
  for (let after = 0; ;) {
    const runs = await db
      .select()
      .from(t.runs)
      .where(gt(t.runs.id, after))
      .orderBy(t.runs.id)
      .limit(ROWS_AT_ONCE);
    if (runs.length === 0) return;
    const ids = runs.map(({ id }) => id);
    const buses = await db.select().from(t.runBuses).where(q.among(t.runBuses.run, ids));
    const violations = await db.select().from(t.violations).where(q.among(t.violations.run, ids));
    await updateRollups(q, { runs: fresh(runs), buses: fresh(buses), violations: fresh(violations) }, now);
    after = ids.at(-1) ?? Infinity;
  }
}
