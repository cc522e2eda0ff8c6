import { setTimeout as sleep } from 'node:timers/promises';
import Database from 'better-sqlite3';
import { getTableColumns, getTableName, sql, type SQL } from 'drizzle-orm';
import { drizzle } from 'drizzle-orm/better-sqlite3';
import { readMigrationFiles } from 'drizzle-orm/migrator';
import * as schema from './schema.sqlite';
import { StoreUnavailable, type Queries, type Store } from './store';

export interface SqliteOptions {
  file: string;
  migrationsFolder: string;
  /** How long a write waits for another process's write. */
  patienceMs: number;
}

export async function openSqlite({ file, migrationsFolder, patienceMs }: SqliteOptions): Promise<Store> {
  const writer = new Database(file, { timeout: 0 });
  await whenFree(() => writer.pragma('journal_mode = WAL'), patienceMs);
  writer.pragma('synchronous = FULL');
  writer.pragma('cache_size = -65536');
  writer.pragma('wal_autocheckpoint = 10000');
  writer.pragma('journal_size_limit = 67108864');
  const queries = queriesOn(writer);

  let queue: Promise<unknown> = Promise.resolve();
  const write: Store['write'] = (work) => {
    const result = queue.then(() => transact(writer, () => work(queries), patienceMs));
    queue = result.catch(() => undefined);
    return result;
  };

  const migrations = readMigrationFiles({ migrationsFolder });
  const applied = (): number => Number(writer.pragma('user_version', { simple: true }));
  if ((await whenFree(applied, patienceMs)) < migrations.length) {
    await write(async () => {
      // Read again under the lock: another process may have just done it.
      for (const migration of migrations.slice(applied())) migration.sql.forEach((step) => writer.exec(step));
      writer.pragma(`user_version = ${migrations.length}`);
    });
  }

  const reader = new Database(file, { readonly: true });
  return {
    read: queriesOn(reader),
    write,
    async close() {
      await queue;
      reader.close();
      writer.close();
    },
  };
}

// Drizzle's own SQLite transaction cannot hold an async callback.
async function transact<T>(
  writer: Database.Database,
  work: () => Promise<T>,
  patienceMs: number,
): Promise<T> {
  await whenFree(() => writer.exec('BEGIN IMMEDIATE'), patienceMs);
  try {
    const result = await work();
    writer.exec('COMMIT');
    return result;
  } catch (error) {
    if (writer.inTransaction) writer.exec('ROLLBACK');
    throw error;
  }
}

// SQLite's busy timeout would block the event loop, and with it every page.
async function whenFree<T>(attempt: () => T, patienceMs: number): Promise<T> {
  const deadline = Date.now() + patienceMs;
  for (;;) {
    try {
      return attempt();
    } catch (error) {
      if (!(error instanceof Database.SqliteError) || !error.code.startsWith('SQLITE_BUSY')) throw error;
      if (Date.now() >= deadline) throw new StoreUnavailable('Another process is writing to the database.');
      await sleep(2);
    }
  }
}

function queriesOn(connection: Database.Database): Queries {
  const db = drizzle(connection);
  const inserts = new Map<string, Database.Statement>();
  return {
    db,
    t: schema,
    rows: async <T>(query: SQL) => db.all<T>(query),
    among: (column, values) =>
      sql`${column} in (select value from json_each(${JSON.stringify([...values])}))`,
    async insertMany(table, rows) {
      if (rows.length === 0) return;
      const columns = Object.entries(getTableColumns(table));
      const name = getTableName(table);
      let insert = inserts.get(name);
      if (!insert) {
        const list = columns.map(([, column]) => `"${column.name}"`).join();
        insert = connection.prepare(
          `insert into "${name}" (${list}) values (${columns.map(() => '?').join()})`,
        );
        inserts.set(name, insert);
      }
      for (const row of rows as readonly Record<string, unknown>[])
        insert.run(columns.map(([key]) => row[key]));
    },
  };
}
