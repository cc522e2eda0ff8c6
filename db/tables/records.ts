import { index, integer, sqliteTable, text, uniqueIndex } from 'drizzle-orm/sqlite-core';

export const meta = sqliteTable('meta', {
  key: text('key').primaryKey(),
  value: text('value').notNull(),
});

/**
 * Interns names: gives each an integer key. Names are looked up by hash, which keeps the index small and sets no limit on
 * their length. `scope` is the project of a job or of a rootless dataset, the bus of an item, and 0 for the rest.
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
export const datasets = nameTable('datasets');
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
