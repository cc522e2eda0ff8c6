import Database from 'better-sqlite3';
import { getTableColumns, getTableName } from 'drizzle-orm';
import { readMigrationFiles } from 'drizzle-orm/migrator';
import { rmSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import * as schema from './schema.sqlite';
import { DirectLink, tuneForWriting } from './sqlite-link';
import { queriesOn } from './sqlite-queries';
import { ThreadLink } from './sqlite-thread-link';
import { isBusy, transact, whenFree } from './sqlite-transaction';
import {
  DUMPED_ROWS,
  formatChanged,
  newerFormat,
  Turns,
  type Queries,
  type Store,
  type StoreOptions,
  type Tables,
  type Visitor,
} from './store';

const CACHE_MIB = 16;
const LOG_MIB = 64;
/** The thread for bulk writes gives its memory back when it has had none for this long. */
const THREAD_IDLE_MS = 3000;
/** Between two bulk writes, long enough for a process that waits for its turn to try again. */
const BULK_PAUSE_MS = 5;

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

  const endThread = async (): Promise<void> => {
    clearTimeout(idle);
    await thread?.close();
    thread = null;
  };
  const write = async <T>(
    work: (q: Queries) => Promise<T>,
    isBulk: boolean,
    deadline: number,
  ): Promise<T> => {
    if (!thread?.isAlive) thread = isBulk ? new ThreadLink(file) : null;
    else if (isBulk) await sleep(BULK_PAUSE_MS);
    // Small writes go there too while it lives: one from here would empty its cache, and stop to copy its long log.
    const link = thread ?? direct;
    const checked = async (): Promise<T> => {
      const [found] = await link.ask({ kind: 'arrays', text: 'PRAGMA user_version', params: [] });
      if ((found as [number])[0] !== format) throw formatChanged();
      return work(link === direct ? queries : queriesOn(link));
    };
    if (!isBulk) return transact(link, checked, deadline);
    clearTimeout(idle);
    return transact(link, checked, deadline).finally(() => {
      idle = setTimeout(() => void turns.take(endThread), THREAD_IDLE_MS);
    });
  };

  return {
    kind: 'sqlite',
    read: queriesOn(new DirectLink(reader)),
    write(work, { isBulk = false } = {}) {
      // The time in this process's own queue counts too, or each of many writers would wait in turn.
      const deadline = Date.now() + patienceMs;
      return turns.take(() => write(work, isBulk, deadline));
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
