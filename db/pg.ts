import { getTableColumns, getTableName, sql, type SQL } from 'drizzle-orm';
import { readMigrationFiles } from 'drizzle-orm/migrator';
import { drizzle } from 'drizzle-orm/node-postgres';
import pg from 'pg';
import { asClient, rethrow, type Client } from './pg-client';
import * as schema from './schema.pg';
import {
  DUMPED_ROWS,
  formatChanged,
  newerFormat,
  Turns,
  type LockName,
  type Queries,
  type Store,
  type StoreOptions,
  type Tables,
  type Visitor,
} from './store';

/** Advisory locks: the first number is ours, so that another program in the same database meets none of them. */
const LOCKS: Record<LockName | 'write', string> = {
  write: '1651340664, 1',
  scan: '1651340664, 2',
  alerts: '1651340664, 3',
  incidents: '1651340664, 4',
  upkeep: '1651340664, 5',
};

// Every query is written for an index, and a table that has just been filled has no statistics that would say so.
const SETTINGS = '-c jit=off -c enable_seqscan=off -c enable_mergejoin=off -c enable_hashjoin=off';

// A machine that vanishes closes no connection, and would keep its locks for the system's two hours.
const KEEPALIVE = '-c tcp_keepalives_idle=20 -c tcp_keepalives_interval=5 -c tcp_keepalives_count=4';

export async function openPostgres(
  url: string,
  { migrationsFolder, patienceMs }: StoreOptions,
): Promise<Store> {
  const pool = new pg.Pool({
    connectionString: url,
    max: 10,
    connectionTimeoutMillis: 5000,
    application_name: 'busmatrix',
    options: `${SETTINGS} ${KEEPALIVE}`,
    keepAlive: true,
    keepAliveInitialDelayMillis: 20_000,
  });
  // A connection that breaks fails its next query, which reports it; unheard, the event would end the process.
  pool.on('error', () => undefined).on('connect', (client) => client.on('error', () => undefined));
  const locked = <T>(waitMs: number, work: (client: Client) => Promise<T>): Promise<T> =>
    transact(
      pool,
      `BEGIN; SET LOCAL lock_timeout = ${Math.max(1, Math.floor(waitMs))}; SELECT pg_advisory_xact_lock(${LOCKS.write})`,
      work,
    );

  const migrations = readMigrationFiles({ migrationsFolder }).map((migration) => migration.sql);
  try {
    if ((await formatOf(asClient(pool))) !== migrations.length)
      await locked(600_000, (client) => migrate(client, migrations));
  } catch (error) {
    await pool.end();
    throw error;
  }

  const turns = new Turns();
  const held = new Set<() => Promise<void>>();
  return {
    kind: 'postgresql',
    read: queriesOn(asClient(pool)),
    write(work, { isBulk = false } = {}) {
      const deadline = Date.now() + patienceMs;
      return turns.take(() =>
        locked(deadline - Date.now(), async (client) => {
          if ((await versionOf(client)) !== migrations.length) throw formatChanged();
          const result = await work(queriesOn(client));
          if (isBulk) await gatherFirstStatistics(client);
          return result;
        }),
      );
    },
    async tryLock(name) {
      const connection = await pool.connect().catch(rethrow);
      const release = async (): Promise<void> => {
        if (!held.delete(release)) return;
        await connection.query('SELECT pg_advisory_unlock_all()').then(
          () => connection.release(),
          () => connection.release(true),
        );
      };
      held.add(release);
      try {
        const { rows } = await asClient(connection).query(
          `SELECT pg_try_advisory_lock(${LOCKS[name]}) AS granted`,
        );
        if ((rows[0] as { granted: boolean }).granted) return release;
      } catch (error) {
        await release();
        throw error;
      }
      await release();
      return null;
    },
    dump: (visit) =>
      transact(pool, 'BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY', (client) => dump(client, visit)),
    close: () =>
      turns.take(async () => {
        for (const release of held) await release();
        await pool.end();
      }),
  };
}

async function transact<T>(pool: pg.Pool, begin: string, work: (client: Client) => Promise<T>): Promise<T> {
  const connection = await pool.connect().catch(rethrow);
  try {
    await connection.query(begin).catch(rethrow);
    const result = await work(asClient(connection));
    const { command } = await connection.query('COMMIT').catch(rethrow);
    // After a failed query, even one that was caught, PostgreSQL answers COMMIT by rolling back, with no error.
    if (command !== 'COMMIT') throw new Error('A query failed, so the write was rolled back.');
    connection.release();
    return result;
  } catch (error) {
    await connection.query('ROLLBACK').then(
      () => connection.release(),
      () => connection.release(true),
    );
    throw error;
  }
}

/** Until autovacuum first comes by, the planner would sort a bus's whole history to find its last runs. */
async function gatherFirstStatistics(client: Client): Promise<void> {
  const { rows } = await client.query(
    "SELECT 1 FROM pg_class WHERE oid = 'run_buses'::regclass AND reltuples > 0",
  );
  if (rows.length === 0) await client.query('ANALYZE (SKIP_LOCKED) runs, run_buses, run_io, violations');
}

async function formatOf(client: Client): Promise<number> {
  const found = await client.query(
    "SELECT 1 FROM pg_tables WHERE tablename = 'busmatrix_format' AND schemaname = current_schema()",
  );
  return found.rows.length === 0 ? 0 : versionOf(client);
}

async function versionOf(client: Client): Promise<number> {
  const { rows } = await client.query('SELECT version FROM busmatrix_format');
  return (rows[0] as { version: number }).version;
}

async function migrate(client: Client, migrations: string[][]): Promise<void> {
  const version = await formatOf(client);
  if (version > migrations.length) throw newerFormat(version, migrations.length);
  if (version === migrations.length) return;
  if (version === 0) {
    await client.query('CREATE TABLE busmatrix_format (version integer NOT NULL)');
    await client.query('INSERT INTO busmatrix_format VALUES (0)');
  } else await copyAside(client, `busmatrix_format_${version}`, migrations.flat());
  for (const step of migrations.slice(version).flat()) await client.query(step);
  await client.query('UPDATE busmatrix_format SET version = $1', [migrations.length]);
}

/** Before a migration, the tables' rows are copied into a schema of their own. */
async function copyAside(client: Client, target: string, steps: string[]): Promise<void> {
  await client.query(`DROP SCHEMA IF EXISTS ${target} CASCADE`);
  await client.query(`CREATE SCHEMA ${target}`);
  // Today's schema would miss the table that this very migration drops or renames.
  const ours = steps.flatMap((step) => /(?:CREATE TABLE|RENAME TO) "(\w+)"/.exec(step)?.[1] ?? []);
  const { rows } = await client.query(
    'SELECT tablename FROM pg_tables WHERE schemaname = current_schema() AND tablename = any($1)',
    [ours],
  );
  for (const { tablename } of rows as { tablename: string }[])
    await client.query(`CREATE TABLE ${target}."${tablename}" AS TABLE "${tablename}"`);
}

async function dump(client: Client, visit: Visitor): Promise<void> {
  for (const [name, table] of Object.entries(schema)) {
    const columns = Object.entries(getTableColumns(table)).map(
      ([key, column]) => `"${column.name}" AS "${key}"`,
    );
    await client.query(`DECLARE dumped CURSOR FOR SELECT ${columns.join()} FROM "${getTableName(table)}"`);
    for (let isDone = false; !isDone;) {
      const { rows } = await client.query(`FETCH ${DUMPED_ROWS} FROM dumped`);
      await visit(name as keyof Tables, rows as object[]);
      isDone = rows.length < DUMPED_ROWS;
    }
    await client.query('CLOSE dumped');
  }
}

function queriesOn(client: Client): Queries {
  const db = drizzle(client as unknown as pg.Pool);
  return {
    // The two casts that let one body of queries serve both databases. The store suite runs on both to hold them true.
    db: db as unknown as Queries['db'],
    t: schema as unknown as Tables,
    rows: async <T>(query: SQL) => (await db.execute(query)).rows as T[],
    among: (column, values) => sql`${column} = any(${sql.param([...values])})`,
    async insertMany(table, rows, onConflict = '') {
      if (rows.length === 0) return;
      const columns = Object.entries(getTableColumns(table));
      const names = columns.map(([, column]) => `"${column.name}"`);
      const arrays = columns.map(
        ([, column], at) => `$${at + 1}::${column.dataType === 'number' ? 'bigint' : 'text'}[]`,
      );
      const values = columns.map(([key]) =>
        (rows as readonly Record<string, unknown>[]).map((row) => row[key]),
      );
      await client.query(
        `INSERT INTO "${getTableName(table)}" (${names.join()}) SELECT * FROM unnest(${arrays.join()}) ${onConflict}`,
        values,
      );
    },
  };
}
