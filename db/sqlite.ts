import Database from 'better-sqlite3';
import { getTableColumns, getTableName, sql, type SQL } from 'drizzle-orm';
import { drizzle } from 'drizzle-orm/better-sqlite3';
import { readMigrationFiles } from 'drizzle-orm/migrator';
import { rmSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import * as schema from './schema.sqlite';
import {
  DUMPED_ROWS,
  formatChanged,
  newerFormat,
  StoreUnavailable,
  Turns,
  type Queries,
  type Store,
  type StoreOptions,
  type Tables,
  type Visitor,
} from './store';

const CACHED_STATEMENTS = 500;

export async function openSqlite(
  file: string,
  { migrationsFolder, patienceMs }: StoreOptions,
): Promise<Store> {
  const writer = new Database(file, { timeout: 0 });
  const format = await migrate(writer, migrationsFolder, patienceMs).catch((error: unknown) => {
    writer.close();
    throw error;
  });
  const queries = queriesOn(writer);
  const reader = new Database(file, { readonly: true });
  const turns = new Turns();
  return {
    kind: 'sqlite',
    read: queriesOn(reader),
    write(work) {
      // The time in this process's own queue counts too, or each of many writers would wait in turn.
      const deadline = Date.now() + patienceMs;
      const checked = (): ReturnType<typeof work> => {
        if (writer.pragma('user_version', { simple: true }) !== format) throw formatChanged();
        return work(queries);
      };
      return turns.take(() => transact(writer, checked, deadline));
    },
    tryLock: async (name) => tryLock(`${file}.${name}-lock`),
    dump: (visit) => dump(file, visit),
    close: () =>
      turns.take(async () => {
        reader.close();
        writer.close();
      }),
  };
}

/** Gives the format that the database then has. */
async function migrate(
  writer: Database.Database,
  migrationsFolder: string,
  patienceMs: number,
): Promise<number> {
  const migrations = readMigrationFiles({ migrationsFolder });
  const deadline = Date.now() + patienceMs;
  const applied = (): number => Number(writer.pragma('user_version', { simple: true }));
  const found = await whenFree(applied, deadline);
  if (found > migrations.length) throw newerFormat(found, migrations.length);

  // Records of about a kilobyte leave a quarter of each 4 KiB page empty.
  if (found === 0) writer.pragma('page_size = 8192');
  await whenFree(() => writer.pragma('journal_mode = WAL'), deadline);
  writer.pragma('synchronous = FULL');
  writer.pragma('cache_size = -65536');
  writer.pragma('wal_autocheckpoint = 8000');
  writer.pragma('journal_size_limit = 67108864');
  if (found === migrations.length) return found;

  await transact(
    writer,
    async () => {
      // Read again under the lock: another process may have just done it.
      const version = applied();
      if (version >= migrations.length) return;
      if (version > 0) copyAside(writer.name, `${writer.name}.format-${version}`);
      for (const migration of migrations.slice(version)) migration.sql.forEach((step) => writer.exec(step));
      writer.pragma(`user_version = ${migrations.length}`);
    },
    deadline,
  );
  return migrations.length;
}

/** A compact copy of a database as of one instant, with what is still in its write-ahead log. */
export function copyAside(file: string, target: string): void {
  const source = new Database(file, { readonly: true, fileMustExist: true });
  try {
    rmSync(target, { force: true });
    source.prepare('VACUUM INTO ?').run(target);
  } finally {
    source.close();
  }
}

/** 0 for a database that is not ours. */
export function formatOf(file: string): number {
  const source = new Database(file, { readonly: true, fileMustExist: true });
  try {
    const isOurs = source.prepare("select 1 from sqlite_master where name = 'origins'").get() !== undefined;
    return isOurs ? Number(source.pragma('user_version', { simple: true })) : 0;
  } finally {
    source.close();
  }
}

// Drizzle's own SQLite transaction cannot hold an async callback.
async function transact<T>(writer: Database.Database, work: () => Promise<T>, deadline: number): Promise<T> {
  try {
    await whenFree(() => writer.exec('BEGIN IMMEDIATE'), deadline);
    const result = await work();
    writer.exec('COMMIT');
    return result;
  } catch (error) {
    if (writer.inTransaction) writer.exec('ROLLBACK');
    const cause = error instanceof Error && error.cause instanceof Database.SqliteError ? error.cause : error;
    if (
      !(cause instanceof Database.SqliteError) ||
      !/^SQLITE_(FULL|IOERR|READONLY|CANTOPEN)/.test(cause.code)
    )
      throw error;
    throw new StoreUnavailable(
      `The database cannot be written (${cause.message}). Check the disk's free space.`,
    );
  }
}

function isBusy(error: unknown): boolean {
  return error instanceof Database.SqliteError && error.code.startsWith('SQLITE_BUSY');
}

// SQLite's busy timeout would block the event loop, and with it every page.
async function whenFree<T>(attempt: () => T, deadline: number): Promise<T> {
  for (;;) {
    try {
      return attempt();
    } catch (error) {
      if (!isBusy(error)) throw error;
      if (Date.now() >= deadline) throw new StoreUnavailable('Another process is writing to the database.');
      await sleep(2);
    }
  }
}

/** An open transaction on an empty database is a lock that the system releases with its process. */
function tryLock(file: string): (() => Promise<void>) | null {
  const holder = new Database(file, { timeout: 0 });
  try {
    holder.pragma('journal_mode = MEMORY');
    holder.exec('BEGIN IMMEDIATE');
    return async () => void holder.close();
  } catch (error) {
    holder.close();
    if (isBusy(error)) return null;
    throw error;
  }
}

async function dump(file: string, visit: Visitor): Promise<void> {
  const source = new Database(file, { readonly: true });
  try {
    source.exec('BEGIN');
    for (const [name, table] of Object.entries(schema)) {
      const columns = Object.entries(getTableColumns(table)).map(
        ([key, column]) => `"${column.name}" as "${key}"`,
      );
      let rows: object[] = [];
      for (const row of source
        .prepare<[], object>(`select ${columns.join()} from "${getTableName(table)}"`)
        .iterate()) {
        if (rows.push(row) < DUMPED_ROWS) continue;
        await visit(name as keyof Tables, rows);
        rows = [];
      }
      await visit(name as keyof Tables, rows);
    }
  } finally {
    source.close();
  }
}

/** Drizzle prepares each query anew, which costs more than running most of them. */
function cacheStatements(connection: Database.Database): void {
  const prepare = connection.prepare.bind(connection);
  const cache = new Map<string, Database.Statement>();
  connection.prepare = ((text: string) => {
    const statement = cache.get(text) ?? prepare(text);
    if (cache.size >= CACHED_STATEMENTS) cache.clear();
    cache.set(text, statement);
    return statement.reader ? statement.raw(false) : statement;
  }) as typeof connection.prepare;
}

function queriesOn(connection: Database.Database): Queries {
  cacheStatements(connection);
  const db = drizzle(connection);
  return {
    db,
    t: schema,
    rows: async <T>(query: SQL) => db.all<T>(query),
    among: (column, values) =>
      sql`${column} in (select value from json_each(${JSON.stringify([...values])}))`,
    async insertMany(table, rows, onConflict = '') {
      if (rows.length === 0) return;
      const columns = Object.entries(getTableColumns(table));
      const keys = columns.map(([key]) => key);
      const list = columns.map(([, column]) => `"${column.name}"`).join();
      const insert = connection.prepare(
        `insert into "${getTableName(table)}" (${list}) values (${keys.map(() => '?').join()}) ${onConflict}`,
      );
      for (const row of rows as readonly Record<string, unknown>[]) insert.run(keys.map((key) => row[key]));
    },
  };
}
