import Database from 'better-sqlite3';
import { getTableColumns, getTableName } from 'drizzle-orm';
import { readMigrationFiles } from 'drizzle-orm/migrator';
import { rmSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import * as schema from './schema.sqlite';
import { DirectLink, tuneForWriting, type Link } from './sqlite-link';
import { queriesOn } from './sqlite-queries';
import { ThreadLink } from './sqlite-thread-link';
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

const CACHE_MIB = 32;
const LOG_MIB = 64;
/** The thread for bulk writes gives its memory back when it has had none for this long. */
const THREAD_IDLE_MS = 3000;
/** Between two bulk writes, long enough for a process that waits for its turn to try again. */
const BULK_PAUSE_MS = 5;
const RETRY_MS = 2;

export async function openSqlite(
  file: string,
  { migrationsFolder, patienceMs }: StoreOptions,
): Promise<Store> {
  const writer = new Database(file, { timeout: 0 });
  const format = await migrate(writer, migrationsFolder, patienceMs).catch((error: unknown) => {
    writer.close();
    throw error;
  });
  const direct = new DirectLink(writer);
  const queries = queriesOn(direct);
  const reader = new Database(file, { readonly: true });
  const turns = new Turns();
  let thread: ThreadLink | null = null;
  let idle: NodeJS.Timeout | undefined;

  const checked = <T>(link: Link, work: () => Promise<T>, deadline: number): Promise<T> =>
    transact(
      link,
      async () => {
        const [found] = await link.ask({ kind: 'arrays', text: 'PRAGMA user_version', params: [] });
        if ((found as [number])[0] !== format) throw formatChanged();
        return work();
      },
      deadline,
    );
  const endThread = async (): Promise<void> => {
    clearTimeout(idle);
    await thread?.close();
    thread = null;
  };
  const inThread = async <T>(work: (q: Queries) => Promise<T>, deadline: number): Promise<T> => {
    clearTimeout(idle);
    if (thread?.isAlive) await sleep(BULK_PAUSE_MS);
    else thread = new ThreadLink(file);
    const link = thread;
    try {
      return await checked(link, () => work(queriesOn(link)), deadline);
    } finally {
      idle = setTimeout(() => void turns.take(endThread), THREAD_IDLE_MS);
    }
  };

  return {
    kind: 'sqlite',
    read: queriesOn(new DirectLink(reader)),
    write(work, { isBulk = false } = {}) {
      // The time in this process's own queue counts too, or each of many writers would wait in turn.
      const deadline = Date.now() + patienceMs;
      return turns.take(() =>
        isBulk ? inThread(work, deadline) : checked(direct, () => work(queries), deadline),
      );
    },
    tryLock: async (name) => tryLock(`${file}.${name}-lock`),
    dump: (visit) => dump(file, visit),
    close: () =>
      turns.take(async () => {
        await endThread();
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
  tuneForWriting(writer, CACHE_MIB, LOG_MIB);
  if (found === migrations.length) return found;

  await transact(
    new DirectLink(writer),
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

// Drizzle's own transaction can neither wait for its turn nor begin as a write.
async function transact<T>(link: Link, work: () => Promise<T>, deadline: number): Promise<T> {
  const run = (text: string): Promise<unknown> => link.ask({ kind: 'run', text, params: [] });
  try {
    await whenFree(() => run('BEGIN IMMEDIATE'), deadline);
    const result = await work();
    await run('COMMIT');
    return result;
  } catch (error) {
    await link.rollBack();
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
async function whenFree<T>(attempt: () => T | Promise<T>, deadline: number): Promise<T> {
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (!isBusy(error)) throw error;
      if (Date.now() >= deadline) throw new StoreUnavailable('Another process is writing to the database.');
      await sleep(RETRY_MS);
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
