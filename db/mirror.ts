import { getTableColumns, type SQL } from 'drizzle-orm';
import {
  bigint,
  customType,
  index,
  pgTable,
  uniqueIndex,
  type ExtraConfigColumn,
  type PgTable,
} from 'drizzle-orm/pg-core';
import { getTableConfig, type SQLiteColumn, type SQLiteTable } from 'drizzle-orm/sqlite-core';

// Byte order, as in SQLite, whatever the database's own locale.
const text = customType<{ data: string }>({ dataType: () => 'text COLLATE "C"' });

/** The PostgreSQL twin of a SQLite table. With only text and integer columns, the two cannot drift apart. */
export function mirror(table: SQLiteTable): PgTable {
  const { name, indexes } = getTableConfig(table);
  const columns = Object.entries(getTableColumns(table));
  const keyOf = new Map(columns.map(([key, column]) => [column.name, key]));
  const twins = columns.map(([key, column]) => {
    const twin = column.dataType === 'number' ? bigint(column.name, { mode: 'number' }) : text(column.name);
    return [key, column.primary ? twin.primaryKey() : column.notNull ? twin.notNull() : twin] as const;
  });
  return pgTable(name, Object.fromEntries(twins), (own) =>
    indexes.map(({ config }) => {
      const on = (config.columns as SQLiteColumn[]).map((column) => own[keyOf.get(column.name) ?? '']);
      const built = (config.unique ? uniqueIndex : index)(config.name).on(...(on as [ExtraConfigColumn]));
      return config.where ? built.where(config.where as SQL) : built;
    }),
  );
}
