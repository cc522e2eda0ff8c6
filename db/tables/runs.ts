import { sql } from 'drizzle-orm';
import { index, integer, sqliteTable, text } from 'drizzle-orm/sqlite-core';

// These tables derive from the records, the registry and the evidence.

export const runs = sqliteTable(
  'runs',
  {
    id: integer('id').primaryKey(),
    uid: text('uid').notNull(),
    runKey: integer('run_key').notNull(),
    runId: text('run_id').notNull(),
    project: integer('project').notNull(),
    job: integer('job').notNull(),
    /** Never depends on the clock: a query turns a silent `running` into `lost`. */
    status: text('status').notNull(),
    /** The start, else the end, else the first sign of life, else 0. */
    ts: integer('ts').notNull(),
    tsStart: integer('ts_start'),
    /** A running run has one only if it failed then, and was started again. */
    tsEnd: integer('ts_end'),
    /** The last sign of life of a running run, or the arrival of records that were dated in the future. */
    lastSeen: integer('last_seen'),
    verdicts: text('verdicts').notNull(),
    /** The items that it wrote. */
    written: integer('written').notNull(),
    /** In millionths. */
    cost: integer('cost'),
    /** What it read and wrote: see lib/store/rows/run-datasets.ts. */
    datasets: text('datasets'),
    /** The run key of its parent run. */
    parent: integer('parent'),
    /** For a running run, its job's own `lost_after`. */
    lostAfter: integer('lost_after'),
  },
  (t) => [
    index('runs_run_key').on(t.runKey),
    index('runs_ts').on(t.ts),
    index('runs_project').on(t.project, t.ts),
    index('runs_job').on(t.job, t.ts),
    index('runs_parent')
      .on(t.parent)
      .where(sql`parent is not null`),
    // Successes are left out: most runs succeed, so the index by time finds those as quickly.
    index('runs_status')
      .on(t.status, t.ts)
      .where(sql`status <> 'success'`),
    index('runs_project_status')
      .on(t.project, t.status, t.ts)
      .where(sql`status <> 'success'`),
  ],
);

/** One row for each bus that a run read or wrote. */
export const runBuses = sqliteTable(
  'run_buses',
  {
    run: integer('run').notNull(),
    bus: integer('bus').notNull(),
    project: integer('project').notNull(),
    ts: integer('ts').notNull(),
    status: text('status').notNull(),
    reads: integer('reads').notNull(),
    writes: integer('writes').notNull(),
  },
  (t) => [index('run_buses_run').on(t.run), index('run_buses_bus').on(t.bus, t.ts, t.run)],
);

/** One row for each item or path that a run read or wrote, and for each file that its verdicts depend on. */
export const runIo = sqliteTable(
  'run_io',
  {
    run: integer('run').notNull(),
    /** One of the constants in lib/store/rows/run-io.ts. */
    role: integer('role').notNull(),
    bus: integer('bus'),
    item: integer('item'),
    path: integer('path'),
    project: integer('project').notNull(),
    /** The run's start for a read, its end for a write. */
    ts: integer('ts').notNull(),
    /** 1 for a relative path of a project that has no root. */
    rootless: integer('rootless').notNull(),
    /** 1 for an item that a successful run wrote or read, or that a continuous job has reported writing. */
    counts: integer('counts').notNull(),
    /** A short hash of the checksum that the run's manifest gives the file. */
    checksum: integer('checksum'),
  },
  (t) => [
    index('run_io_run').on(t.run),
    index('run_io_path')
      .on(t.path, t.role, t.ts)
      .where(sql`path is not null`),
    index('run_io_item')
      .on(t.item, t.role, t.ts)
      .where(sql`item is not null`),
    index('run_io_bus')
      .on(t.bus, t.ts)
      .where(sql`bus is not null`),
  ],
);

/** One row for each run and each finding that the run contributes to. */
export const violations = sqliteTable(
  'violations',
  {
    run: integer('run').notNull(),
    /** The id of a `finding_keys` row, which is a hash of that row. */
    finding: integer('finding').notNull(),
    job: integer('job').notNull(),
    ts: integer('ts').notNull(),
    /** From when reports with `--at` count it: the run's end if the rule needs a finished run, else its start. */
    shownAt: integer('shown_at').notNull(),
    /** JSON: a `ViolationDetail`. */
    seen: text('seen').notNull(),
  },
  (t) => [index('violations_run').on(t.run), index('violations_finding').on(t.finding, t.ts)],
);

/** What `violations.finding` stands for. */
export const findingKeys = sqliteTable('finding_keys', {
  id: integer('id').primaryKey(),
  rule: text('rule').notNull(),
  project: integer('project').notNull(),
  bus: integer('bus'),
  waivedBy: text('waived_by'),
  waivedUntil: integer('waived_until'),
  enforced: integer('enforced').notNull(),
  /** JSON: the other projects of a side channel. Findings are not split by it, but the graph is drawn from it. */
  others: text('others').notNull(),
});
