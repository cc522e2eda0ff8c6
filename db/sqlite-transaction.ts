import Database from 'better-sqlite3';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Link } from './sqlite-link';
import { StoreUnavailable } from './store';

const RETRY_MS = 2;

// Drizzle's own transaction can neither wait for its turn nor begin as a write.
export async function transact<T>(link: Link, work: () => Promise<T>, deadline: number): Promise<T> {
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

export function isBusy(error: unknown): boolean {
  return error instanceof Database.SqliteError && error.code.startsWith('SQLITE_BUSY');
}

// SQLite's busy timeout would block the event loop, and with it every page.
export async function whenFree<T>(attempt: () => T | Promise<T>, deadline: number): Promise<T> {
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
