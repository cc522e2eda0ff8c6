import { sql } from 'drizzle-orm';
import { index, integer, sqliteTable, text, uniqueIndex } from 'drizzle-orm/sqlite-core';

// Rollups: sums that every write updates, so that a screen's cost does not grow with the history.

/** Runs that have ended, by the hour in which they began. Bus 0 counts every run. */
export const hourTallies = sqliteTable(
  'hour_tallies',
  {
    bus: integer('bus').notNull(),
    hour: integer('hour').notNull(),
    status: text('status').notNull(),
    /** Empty for a real bus. */
    verdicts: text('verdicts').notNull(),
    runs: integer('runs').notNull(),
    reads: integer('reads').notNull(),
    writes: integer('writes').notNull(),
  },
  (t) => [uniqueIndex('hour_tallies_key').on(t.bus, t.hour, t.status, t.verdicts)],
);

/** Runs that succeeded or failed, by the UTC day on which they began. */
export const dayTallies = sqliteTable(
  'day_tallies',
  {
    day: integer('day').notNull(),
    project: integer('project').notNull(),
    runs: integer('runs').notNull(),
    failed: integer('failed').notNull(),
    /** The successful runs that have a duration, and its sum. */
    timed: integer('timed').notNull(),
    duration: integer('duration').notNull(),
    written: integer('written').notNull(),
    /** The runs that state a cost, and its sum in millionths. */
    costed: integer('costed').notNull(),
    cost: integer('cost').notNull(),
  },
  (t) => [uniqueIndex('day_tallies_key').on(t.day, t.project)],
);

/** Observed edges: how often a project read or wrote a bus, and when it last did. */
export const edgeTallies = sqliteTable(
  'edge_tallies',
  {
    project: integer('project').notNull(),
    bus: integer('bus').notNull(),
    role: integer('role').notNull(),
    runs: integer('runs').notNull(),
    last: integer('last').notNull(),
  },
  (t) => [uniqueIndex('edge_tallies_key').on(t.project, t.bus, t.role)],
);

/** Lineage: how often a job read or wrote a dataset, and when it last did. 0 stands for no path, or for no bus. */
export const lineageTallies = sqliteTable(
  'lineage_tallies',
  {
    dataset: integer('dataset').notNull(),
    bus: integer('bus').notNull(),
    job: integer('job').notNull(),
    role: integer('role').notNull(),
    runs: integer('runs').notNull(),
    last: integer('last').notNull(),
  },
  (t) => [
    uniqueIndex('lineage_tallies_key').on(t.dataset, t.bus, t.job, t.role),
    index('lineage_tallies_job').on(t.job, t.role, t.last),
    index('lineage_tallies_repeated')
      .on(t.job)
      .where(sql`runs > 1`),
  ],
);

/** How many runs of a job broke a rule, and when the last of them began. */
export const findingTallies = sqliteTable(
  'finding_tallies',
  {
    finding: integer('finding').notNull(),
    job: integer('job').notNull(),
    runs: integer('runs').notNull(),
    last: integer('last').notNull(),
  },
  (t) => [uniqueIndex('finding_tallies_key').on(t.finding, t.job)],
);

// Telemetry and cost. The project is stored as it was sent, so that an alias or registry row added later matches it.

export const samples = sqliteTable(
  'samples',
  {
    /** A hash of the sample's identity, so that importing it again adds nothing. */
    id: text('id').primaryKey(),
    project: text('project').notNull(),
    ts: integer('ts').notNull(),
    /** JSON. */
    measure: text('measure').notNull(),
  },
  (t) => [index('samples_ts').on(t.ts), index('samples_project').on(t.project, t.ts)],
);

export const sampleDays = sqliteTable(
  'sample_days',
  {
    day: integer('day').notNull(),
    project: text('project').notNull(),
    /** JSON. */
    measure: text('measure').notNull(),
    /** 1 once its raw samples have been dropped. */
    sealed: integer('sealed').notNull(),
  },
  (t) => [uniqueIndex('sample_days_key').on(t.day, t.project)],
);

/**
 * The last point of each cumulative OTLP series, which the next one is measured from. Also, for each resource, the
 * times that were counted under each name of the metric.
 */
export const series = sqliteTable('series', {
  id: text('id').primaryKey(),
  ts: integer('ts').notNull(),
  /** JSON. */
  point: text('point').notNull(),
});

/** One row of a cost file, for one day. Amounts are in millionths. */
export const charges = sqliteTable(
  'charges',
  {
    id: integer('id').primaryKey(),
    /** A hash of the columns that a later export of the same charge leaves as they are. */
    key: text('key').notNull(),
    day: integer('day').notNull(),
    project: text('project').notNull(),
    center: text('center').notNull(),
    currency: text('currency').notNull(),
    amount: integer('amount').notNull(),
    /** The first day of its billing period. */
    period: integer('period'),
    /** A hash of a correction's invoice id. */
    invoice: integer('invoice'),
    /** A hash of its row's payer, amount and quantities. Null if format 1 stored it. */
    content: integer('content'),
    /** A hash of the names of the files that it was imported from. */
    source: integer('source'),
  },
  (t) => [index('charges_key').on(t.key)],
);

/** One row for each day, project, cost centre and currency. */
export const chargeDays = sqliteTable(
  'charge_days',
  {
    day: integer('day').notNull(),
    project: text('project').notNull(),
    center: text('center').notNull(),
    currency: text('currency').notNull(),
    charges: integer('charges').notNull(),
    amount: integer('amount').notNull(),
  },
  (t) => [index('charge_days_day').on(t.day, t.project)],
);
