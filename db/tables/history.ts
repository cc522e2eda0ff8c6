import { index, integer, sqliteTable, text } from 'drizzle-orm/sqlite-core';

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
