import type Database from 'better-sqlite3';
import { unpacker, type PackedRows } from './sqlite-rows';

/** Plain data, so that it can go to another thread. */
export type Request =
  | { kind: 'run' | 'arrays' | 'objects'; text: string; params: unknown[] }
  | { kind: 'insert'; into: string; rows: PackedRows; onConflict: string };

/** A connection, in this thread or another. Requests run in the order in which they are made. */
export interface Link {
  ask(request: Request): Promise<unknown[]>;
  /** May return before the request has run. Its failure is then that of every request up to `rollBack`. */
  tell(request: Request): void;
  rollBack(): Promise<void>;
}

const CACHED_STATEMENTS = 500;
/** One statement opens each index once for all its rows. Few sizes make few statements to prepare. */
const ROWS_PER_INSERT = [64, 8, 1];

/** These settings last only as long as their connection. */
export function tuneForWriting(connection: Database.Database, cacheMib: number, logMib: number): void {
  const pageSize = Number(connection.pragma('page_size', { simple: true }));
  connection.pragma('synchronous = FULL');
  connection.pragma(`cache_size = -${cacheMib * 1024}`);
  connection.pragma(`wal_autocheckpoint = ${(logMib * 2 ** 20) / pageSize}`);
  connection.pragma(`journal_size_limit = ${2 * logMib * 2 ** 20}`);
}

/** A connection in this thread. */
export class DirectLink implements Link {
  // Preparing a query costs more than running most of them.
  private readonly statements = new Map<string, Database.Statement>();

  constructor(private readonly connection: Database.Database) {}

  async ask(request: Request): Promise<unknown[]> {
    return this.tell(request);
  }

  tell(request: Request): unknown[] {
    if (request.kind === 'insert') this.insert(request);
    else if (request.kind === 'run') this.prepare(request.text).run(request.params);
    else
      return this.prepare(request.text)
        .raw(request.kind === 'arrays')
        .all(request.params);
    return [];
  }

  async rollBack(): Promise<void> {
    if (this.connection.inTransaction) this.connection.exec('ROLLBACK');
  }

  private prepare(text: string): Database.Statement {
    let statement = this.statements.get(text);
    if (!statement) {
      if (this.statements.size >= CACHED_STATEMENTS) this.statements.clear();
      this.statements.set(text, (statement = this.connection.prepare(text)));
    }
    return statement;
  }

  private insert({ into, rows, onConflict }: Extract<Request, { kind: 'insert' }>): void {
    const take = unpacker(rows);
    let left = rows.count;
    for (const size of ROWS_PER_INSERT) {
      if (left < size) continue;
      const places = `,(${',?'.repeat(rows.isNumber.length).slice(1)})`.repeat(size).slice(1);
      // An error undoes the whole write anyway. Without "or fail", SQLite copies each page to undo the statement alone.
      const statement = this.prepare(`insert or fail into ${into} values ${places} ${onConflict}`);
      for (; left >= size; left -= size) statement.run(...take(size));
    }
  }
}
