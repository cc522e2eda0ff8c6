// The other end of a `ThreadLink`: this file runs in a worker thread.
import Database from 'better-sqlite3';
import { parentPort, workerData, type MessagePort } from 'node:worker_threads';
import { DirectLink, tuneForWriting, type Request } from './sqlite-link';

export type Order = { request: Request; isAwaited: boolean } | 'roll back' | 'close';
export type Answer = { rows: unknown[] } | { message: string; code: string | null };

// The indexes by hash are written all over, and should fit in the cache and be copied from the log seldom.
const CACHE_MIB = 96;
const LOG_MIB = 256;

const port = parentPort as MessagePort;
const connection = new Database(workerData as string, { timeout: 0, fileMustExist: true });
tuneForWriting(connection, CACHE_MIB, LOG_MIB);
// An upsert keeps the pages that it changes, and would make a file for them.
connection.pragma('temp_store = MEMORY');
const link = new DirectLink(connection);

/** After a failure that nobody waited for, nothing more may run: SQLite may have ended the transaction itself. */
let failure: Answer | null = null;

function describe(error: unknown): Answer {
  const message = error instanceof Error ? error.message : String(error);
  return { message, code: error instanceof Database.SqliteError ? error.code : null };
}

function attempt(request: Request): Answer {
  try {
    return { rows: link.tell(request) };
  } catch (error) {
    return describe(error);
  }
}

port.on('message', (order: Order) => {
  if (order === 'close') {
    // Or the next small write, in the other thread, would have to.
    connection.pragma('wal_checkpoint(PASSIVE)');
    connection.close();
    port.close();
  } else if (order === 'roll back') {
    failure = null;
    void link.rollBack().then(() => port.postMessage({ rows: [] } satisfies Answer));
  } else {
    const answer = failure ?? attempt(order.request);
    if (order.isAwaited) port.postMessage(answer);
    else if ('message' in answer) failure = answer;
  }
});
