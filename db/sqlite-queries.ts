import { getTableColumns, getTableName, sql, type SQL } from 'drizzle-orm';
import { SQLiteAsyncDialect } from 'drizzle-orm/sqlite-core';
import { drizzle } from 'drizzle-orm/sqlite-proxy';
import * as schema from './schema.sqlite';
import type { Link } from './sqlite-link';
import { packRows } from './sqlite-rows';
import type { Queries } from './store';

const dialect = new SQLiteAsyncDialect();

export function queriesOn(link: Link): Queries {
  return {
    db: drizzle(async (text, params, method) => {
      if (method !== 'run') return { rows: await link.ask({ kind: 'arrays', text, params }) };
      link.tell({ kind: 'run', text, params });
      return { rows: [] };
    }),
    t: schema,
    rows<T>(query: SQL) {
      const { sql: text, params } = dialect.sqlToQuery(query);
      return link.ask({ kind: 'objects', text, params }) as Promise<T[]>;
    },
    among: (column, values) =>
      sql`${column} in (select value from json_each(${JSON.stringify([...values])}))`,
    async insertMany(table, rows, onConflict = '') {
      if (rows.length === 0) return;
      const columns = Object.entries(getTableColumns(table));
      const packed = packRows(
        rows,
        columns.map(([key]) => key),
        columns.map(([, column]) => column.dataType === 'number'),
      );
      const into = `"${getTableName(table)}" (${columns.map(([, column]) => `"${column.name}"`).join()})`;
      link.tell({ kind: 'insert', into, rows: packed, onConflict });
    },
  };
}
