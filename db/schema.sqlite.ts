import { sql } from 'drizzle-orm';
import { index, integer, sqliteTable, text, uniqueIndex } from 'drizzle-orm/sqlite-core';

// Only text and integer columns, with times in epoch milliseconds, so that every database reads them alike.

export const meta = sqliteTable('meta', {
  key: text('key').primaryKey(),
  value: text('value').notNull(),
});

/**
 * Gives texts an integer key. They are looked up by hash, which keeps the index small and sets no limit on
 * their length. `scope` is the project of a job and the bus of an item, and 0 for the rest.
 */
function nameTable(table: string) {
  return sqliteTable(
    table,
    {
      id: integer('id').primaryKey(),
      hash: integer('hash').notNull(),
      scope: integer('scope').notNull(),
      name: text('name').notNull(),
    },
    (t) => [index(`${table}_hash`).on(t.hash)],
  );
}

export const projects = nameTable('projects');
export const buses = nameTable('buses');
export const jobs = nameTable('jobs');
export const items = nameTable('items');
export const paths = nameTable('paths');

/** Where records came from, how they are read, and how far a file has been read. */
export const origins = sqliteTable(
  'origins',
  {
    id: integer('id').primaryKey(),
    name: text('name').notNull(),
    /** From --project or ?project_id=, else empty. */
    givenProject: text('given_project').notNull(),
    isFile: integer('is_file').notNull(),
    /** JSON. Kept here so that stored records stay readable after their source leaves the configuration. */
    dialect: text('dialect').notNull(),
    /** JSON; null when the file has to be read from its start. */
    position: text('position'),
  },
  (t) => [uniqueIndex('origins_name').on(t.name, t.givenProject)],
);

export const records = sqliteTable(
  'records',
  {
    id: integer('id').primaryKey(),
    /** A hash of the run id alone, so that renaming a project moves no record. */
    runKey: integer('run_key').notNull(),
    origin: integer('origin').notNull(),
    line: integer('line').notNull(),
    receivedAt: integer('received_at').notNull(),
    body: text('body').notNull(),
  },
  (t) => [index('records_run_key').on(t.runKey)],
);

export const quarantine = sqliteTable(
  'quarantine',
  {
    id: integer('id').primaryKey(),
    file: text('file').notNull(),
    line: integer('line').notNull(),
    reason: text('reason').notNull(),
    hash: integer('hash').notNull(),
    firstSeen: integer('first_seen').notNull(),
    body: text('body').notNull(),
  },
  (t) => [index('quarantine_file').on(t.file, t.line), index('quarantine_hash').on(t.hash)],
);

// Evidence: what the files showed, and when. It outlives the files, so it cannot be derived again.

export const files = sqliteTable(
  'files',
  {
    path: integer('path').primaryKey(),
    state: text('state').notNull(),
    /** Changes when the file does. For one that is out of reach, the reason. */
    stamp: text('stamp').notNull(),
    wants: integer('wants').notNull(),
    sha: text('sha'),
    shaLf: text('sha_lf'),
    provenance: text('provenance'),
    /** 1 while a large file waits to be hashed. */
    pending: integer('pending').notNull(),
    seenAt: integer('seen_at').notNull(),
  },
  (t) => [index('files_pending').on(t.pending)],
);

/** One row for each run that a manifest file has named, since producers overwrite theirs. */
export const manifests = sqliteTable(
  'manifests',
  {
    id: integer('id').primaryKey(),
    path: integer('path').notNull(),
    seenAt: integer('seen_at').notNull(),
    /** JSON. */
    content: text('content').notNull(),
  },
  (t) => [index('manifests_path').on(t.path)],
);

export const indexFiles = sqliteTable(
  'index_files',
  {
    id: integer('id').primaryKey(),
    bus: text('bus').notNull(),
    name: text('name').notNull(),
    /** JSON; null once the file is gone. */
    position: text('position'),
  },
  (t) => [index('index_files_name').on(t.name)],
);

/** Every entry that a bus's index has had. */
export const entries = sqliteTable(
  'entries',
  {
    id: integer('id').primaryKey(),
    bus: integer('bus').notNull(),
    file: integer('file').notNull(),
    line: integer('line').notNull(),
    item: integer('item'),
    path: integer('path'),
    pathKey: text('path_key'),
    runId: text('run_id'),
    runKey: integer('run_key'),
    project: text('project'),
    manifest: integer('manifest'),
    manifestWritten: text('manifest_written'),
    time: integer('time'),
    /** When it was found to have left the index. */
    unlistedAt: integer('unlisted_at'),
    /** 1 when its file is absent. */
    absent: integer('absent').notNull(),
    /** The run that accounts for it. */
    run: integer('run'),
    /** 1 when a run's outputs name it. */
    written: integer('written').notNull(),
    /** The time of that run, or else its own. */
    age: integer('age'),
  },
  (t) => [
    index('entries_file').on(t.file, t.line),
    index('entries_item').on(t.item),
    index('entries_path').on(t.path),
    index('entries_manifest').on(t.manifest),
    index('entries_run_key').on(t.runKey),
    index('entries_run').on(t.run),
    index('entries_absent').on(t.absent),
    index('entries_age')
      .on(t.bus, t.age)
      .where(sql`unlisted_at is null`),
  ],
);

// The tables below derive from the records, the registry and the evidence.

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
    tsEnd: integer('ts_end'),
    /** The last sign of life of a running run. */
    lastSeen: integer('last_seen'),
    verdicts: text('verdicts').notNull(),
  },
  (t) => [
    index('runs_run_key').on(t.runKey),
    index('runs_ts').on(t.ts),
    index('runs_project').on(t.project, t.ts),
    index('runs_job').on(t.job, t.ts),
    index('runs_status').on(t.status, t.ts),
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
    reads: integer('reads').notNull(),
    writes: integer('writes').notNull(),
  },
  (t) => [index('run_buses_run').on(t.run), index('run_buses_bus').on(t.bus, t.ts, t.run)],
);

/** One row for each thing that a run touched. */
export const runIo = sqliteTable(
  'run_io',
  {
    run: integer('run').notNull(),
    role: integer('role').notNull(),
    bus: integer('bus'),
    item: integer('item'),
    path: integer('path'),
    project: integer('project').notNull(),
    /** The run's start for a read, its end for a write. */
    ts: integer('ts').notNull(),
    /** 1 for a relative path of a project that has no root. */
    rootless: integer('rootless').notNull(),
    /** 1 for an item that a successful run wrote or read. */
    counts: integer('counts').notNull(),
    /** A short hash of the checksum that the run's manifest gives the file. */
    checksum: integer('checksum'),
  },
  (t) => [
    index('run_io_run').on(t.run),
    index('run_io_path').on(t.path, t.role, t.ts),
    index('run_io_item').on(t.item, t.role, t.ts),
    index('run_io_bus').on(t.bus, t.ts),
  ],
);

/** One row for each finding that a run showed. */
export const violations = sqliteTable(
  'violations',
  {
    run: integer('run').notNull(),
    /** A hash of the `finding_keys` row, and its id. */
    finding: integer('finding').notNull(),
    job: integer('job').notNull(),
    ts: integer('ts').notNull(),
    /** When the run showed it: its end for a rule that judges finished runs, else its start. */
    shownAt: integer('shown_at').notNull(),
    /** JSON: what was seen. */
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

// History: what was true at a time. Nothing can derive it again.

export const snapshots = sqliteTable('snapshots', {
  id: text('id').primaryKey(),
  projects: integer('projects').notNull(),
  edges: integer('edges').notNull(),
  /** JSON. */
  content: text('content').notNull(),
});

export const topologyChanges = sqliteTable(
  'topology_changes',
  { id: integer('id').primaryKey(), at: integer('at').notNull(), snapshot: text('snapshot').notNull() },
  (t) => [index('topology_changes_at').on(t.at)],
);
