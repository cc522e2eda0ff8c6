import type { Column, SQL } from 'drizzle-orm';
import type { SQLiteTable } from 'drizzle-orm/sqlite-core';
import type { SqliteRemoteDatabase } from 'drizzle-orm/sqlite-proxy';
import type * as schema from './schema.sqlite';

export type Tables = typeof schema;
export type Row<Name extends keyof Tables> = Tables[Name]['$inferSelect'];
export type NameTable = 'projects' | 'buses' | 'jobs' | 'datasets' | 'items' | 'paths';

/**
 * What a query receives. Queries are written once, for every database: always await them, and use `among`
 * and `insertMany` for the two things that differ. SQLite's own `.get()`, `.all()` and `.run()` are off limits.
 */
export interface Queries {
  db: Pick<SqliteRemoteDatabase, 'select' | 'selectDistinct' | 'insert' | 'update' | 'delete'>;
  t: Tables;
  /** Runs a `sql` template that returns rows. Integers come back as numbers. */
  rows<T>(query: SQL): Promise<T[]>;
  /** `column IN (…)` for any number of values. */
  among(column: Column | SQL, values: Iterable<number> | Iterable<string>): SQL;
  /** `onConflict` is an ON CONFLICT clause, as SQL that both databases take. No two of the rows may conflict. */
  insertMany<T extends SQLiteTable>(
    table: T,
    rows: readonly T['$inferSelect'][],
    onConflict?: string,
  ): Promise<void>;
  /**
   * A write-behind `insertMany`, for large inserts. Every later statement sees the rows. If the insert fails, a later
   * statement or the commit throws its error.
   */
  queueInsert<T extends SQLiteTable>(table: T, rows: readonly T['$inferSelect'][]): void;
}

/** Long work that should happen in one process at a time. */
export type LockName = 'scan' | `alerts-${string}` | 'incidents' | 'upkeep';

export type Visitor = (table: keyof Tables, rows: object[]) => Promise<void>;

export interface WriteOptions {
  /** A hint that the write has thousands of rows. It changes only the speed. */
  isBulk?: boolean;
}

export interface Store {
  kind: 'sqlite' | 'postgresql';
  /** Sees committed data only. */
  read: Queries;
  /**
   * One transaction, and one writer at a time across processes. Resolves once the commit is durable. A statement that
   * fails rejects, and fails the whole write. Never nest it.
   */
  write<T>(work: (q: Queries) => Promise<T>, options?: WriteOptions): Promise<T>;
  /** Returns the function that releases the lock, or null if another holder has it. A process that dies releases its locks. */
  tryLock(name: LockName): Promise<(() => Promise<void>) | null>;
  /** Every row of every table, as of one instant, while writes go on. */
  dump(visit: Visitor): Promise<void>;
  close(): Promise<void>;
}

export interface StoreOptions {
  migrationsFolder: string;
  /** How long a write waits for another process's write. */
  lockTimeoutMs: number;
}

export const DUMPED_ROWS = 2000;

/** The store cannot take a write now, and nothing of that write was stored. */
export class StoreUnavailable extends Error {
  readonly code = 'store-unavailable';
}

export class NewerFormat extends Error {
  constructor(found: number, known: number) {
    super(
      `its format is version ${found}, and this busmatrix knows versions up to ${known}. Upgrade busmatrix, or restore a backup from before the upgrade.`,
    );
  }
}

/** For a process that was already running when a newer one migrated the store. */
export function formatChanged(): Error {
  return new StoreUnavailable(
    'A newer busmatrix has changed the format of the database. Upgrade this one and start it again.',
  );
}

/** Runs tasks one after another. */
export class SerialQueue {
  private last: Promise<unknown> = Promise.resolve();

  run<T>(task: () => Promise<T>): Promise<T> {
    const result = this.last.then(task);
    this.last = result.catch(() => undefined);
    return result;
  }
}

/** Waits for queries that were sent at once. Unlike `Promise.all`, it lets none outlast the write in which one fails. */
export async function awaitAll<T extends readonly unknown[] | []>(
  queries: T,
): Promise<{ -readonly [At in keyof T]: Awaited<T[At]> }> {
  await Promise.allSettled(queries);
  return Promise.all(queries);
}
