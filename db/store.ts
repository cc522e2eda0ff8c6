import type { Column, SQL } from 'drizzle-orm';
import type { BetterSQLite3Database } from 'drizzle-orm/better-sqlite3';
import type { SQLiteTable } from 'drizzle-orm/sqlite-core';
import type * as schema from './schema.sqlite';

export type Tables = typeof schema;
export type Row<Name extends keyof Tables> = Tables[Name]['$inferSelect'];
export type NameTable = 'projects' | 'buses' | 'jobs' | 'items' | 'paths';

/**
 * What a query receives. Queries are written once, for every database: always await them, and use `among`
 * and `insertMany` for the two things that differ. SQLite's own `.get()`, `.all()` and `.run()` are off limits.
 */
export interface Queries {
  db: Pick<BetterSQLite3Database, 'select' | 'selectDistinct' | 'insert' | 'update' | 'delete'>;
  t: Tables;
  /** Runs a `sql` template. Integers come back as numbers. */
  rows<T>(query: SQL): Promise<T[]>;
  /** `column IN (…)` for any number of values. */
  among(column: Column | SQL, values: Iterable<number> | Iterable<string>): SQL;
  insertMany<T extends SQLiteTable>(table: T, rows: readonly T['$inferSelect'][]): Promise<void>;
}

export interface Store {
  /** Sees committed data only. */
  read: Queries;
  /** One writer at a time, across processes. Resolves once the commit is durable. Never nest it. */
  write<T>(work: (q: Queries) => Promise<T>): Promise<T>;
  close(): Promise<void>;
}

/** The store cannot take a write now, and nothing of that write was stored. */
export class StoreUnavailable extends Error {
  readonly code = 'store-unavailable';
}
