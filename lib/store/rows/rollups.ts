import { and, desc, eq, gt, type SQL } from 'drizzle-orm';
import type { Queries, Row, Tables } from '../../../db/store';
import { indexBy } from '../../base/core/collections';
import { FAILED, SUCCEEDED, type Status } from '../../base/core/vocabulary';
import { DAY, floorTo, HOUR } from '../../base/time/format';
import { increment } from '../tower/meta';
import { RollupUpdate } from './rollup-update';
import type { RowChange } from './row-changes';
import { decodeDatasets, lastUseFinder } from './run-datasets';
import { READ, WRITE } from './run-io';

/** `hour_tallies.bus` of the rows that count every run. */
export const ALL_RUNS = 0;

export interface RowChanges {
  runs: RowChange<Row<'runs'>>;
  buses: RowChange<Row<'runBuses'>>;
  violations: RowChange<Row<'violations'>>;
}

function eachSigned<R>({ removed, added }: RowChange<R>, visit: (row: R, sign: 1 | -1) => void): void {
  for (const row of removed) visit(row, -1);
  for (const row of added) visit(row, 1);
}

/** Most replaced runs have only a new status or verdict, and subtracting from a rollup costs queries. */
function withChangedDatasets(change: RowChange<Row<'runs'>>): RowChange<Row<'runs'>> {
  if (change.removed.length === 0) return change;
  const before = indexBy(change.removed, ({ id }) => id);
  const same = new Set<number>();
  for (const { id, job, ts, datasets } of change.added) {
    const old = before.get(id);
    if (old?.job === job && old.ts === ts && old.datasets === datasets) same.add(id);
  }
  const differs = ({ id }: Row<'runs'>): boolean => !same.has(id);
  return { ...change, removed: change.removed.filter(differs), added: change.added.filter(differs) };
}

/** What a run adds to its project's day. Null for one that has neither succeeded nor failed. */
export function dayOf(
  run: Pick<Row<'runs'>, 'project' | 'ts' | 'status' | 'tsStart' | 'tsEnd' | 'written' | 'cost'>,
): Row<'dayTallies'> | null {
  const { project, ts, tsStart, tsEnd, written, cost } = run;
  const failed = Number(FAILED.includes(run.status as Status));
  if (!failed && !SUCCEEDED.includes(run.status as Status)) return null;
  const duration = failed || tsStart === null || tsEnd === null ? null : Math.max(0, tsEnd - tsStart);
  return {
    day: floorTo(ts, DAY),
    project,
    runs: 1,
    failed,
    timed: Number(duration !== null),
    duration: duration ?? 0,
    written: failed ? 0 : written,
    costed: Number(cost !== null),
    cost: cost ?? 0,
  };
}

/** Collects changes to the rollups. The hourly ones leave out running runs, which become lost with no write. */
export class Rollups {
  private readonly hours: RollupUpdate<Tables['hourTallies']>;
  private readonly days: RollupUpdate<Tables['dayTallies']>;
  private readonly edges: RollupUpdate<Tables['edgeTallies']>;
  private readonly lineage: RollupUpdate<Tables['lineageTallies']>;
  private readonly findings: RollupUpdate<Tables['findingTallies']>;
  private earliest = Infinity;

  constructor(private readonly q: Queries) {
    this.hours = new RollupUpdate(q.t.hourTallies, ['bus', 'hour', 'status', 'verdicts'], 'runs');
    this.days = new RollupUpdate(q.t.dayTallies, ['day', 'project'], 'runs');
    this.edges = new RollupUpdate(q.t.edgeTallies, ['project', 'bus', 'role'], 'runs');
    this.lineage = new RollupUpdate(q.t.lineageTallies, ['job', 'role', 'bus', 'dataset'], 'runs');
    this.findings = new RollupUpdate(q.t.findingTallies, ['finding', 'job'], 'runs');
  }

  add({ runs, buses, violations }: RowChanges): void {
    const { hours, days, edges, lineage, findings } = this;
    eachSigned(runs, (run, sign) => {
      const { ts, status, verdicts } = run;
      if (status !== 'running')
        hours.add(
          { bus: ALL_RUNS, hour: floorTo(ts, HOUR), status, verdicts, runs: 1, reads: 0, writes: 1 },
          sign,
        );
      const day = dayOf(run);
      if (day) days.add(day, sign);
      this.earliest = Math.min(this.earliest, ts);
    });
    eachSigned(buses, ({ bus, project, ts, status, reads, writes }, sign) => {
      if (status !== 'running')
        hours.add({ bus, hour: floorTo(ts, HOUR), status, verdicts: '', runs: 1, reads, writes }, sign);
      if (reads > 0) edges.add({ project, bus, role: READ, runs: 1, last: ts }, sign);
      if (writes > 0) edges.add({ project, bus, role: WRITE, runs: 1, last: ts }, sign);
    });
    eachSigned(withChangedDatasets(runs), ({ job, ts, datasets }, sign) => {
      for (const { dataset, bus, role } of decodeDatasets(datasets))
        lineage.add({ dataset, bus, job, role, runs: 1, last: ts }, sign);
    });
    eachSigned(violations, ({ finding, job, ts }, sign) =>
      findings.add({ finding, job, runs: 1, last: ts }, sign),
    );
  }

  /** Call it once, after the changes themselves are stored. */
  async save(now: number): Promise<void> {
    const { q } = this;
    const { runBuses, violations } = q.t;
    const newest = async (
      table: typeof runBuses | typeof violations,
      where: SQL | undefined,
    ): Promise<number> =>
      (await q.db.select({ ts: table.ts }).from(table).where(where).orderBy(desc(table.ts)).limit(1))[0]
        ?.ts ?? 0;
    await this.hours.apply(q);
    await this.days.apply(q);
    await this.edges.apply(q, ({ project, bus, role }) =>
      newest(
        runBuses,
        and(
          eq(runBuses.bus, bus),
          eq(runBuses.project, project),
          gt(role === READ ? runBuses.reads : runBuses.writes, 0),
        ),
      ),
    );
    await this.lineage.apply(q, lastUseFinder(q));
    await this.findings.apply(q, ({ finding, job }) =>
      newest(violations, and(eq(violations.finding, finding), eq(violations.job, job))),
    );
    if (this.earliest < floorTo(now, DAY)) await increment(q, 'pastRevision');
  }
}

const ROWS_AT_ONCE = 5000;

/** Adds the rollups up again from the stored rows. */
export async function recountRollups(q: Queries, now: number): Promise<void> {
  const { db, t } = q;
  for (const table of [t.hourTallies, t.dayTallies, t.edgeTallies, t.lineageTallies, t.findingTallies])
    await db.delete(table);
  const fresh = <R>(added: R[]): RowChange<R> => ({ runs: [], removed: [], added });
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
    const rollups = new Rollups(q);
    rollups.add({ runs: fresh(runs), buses: fresh(buses), violations: fresh(violations) });
    await rollups.save(now);
    after = ids.at(-1) ?? Infinity;
  }
}
