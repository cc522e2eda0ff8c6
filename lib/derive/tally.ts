import { and, eq, getTableColumns, getTableName } from 'drizzle-orm';
import type { SQLiteColumn, SQLiteTable } from 'drizzle-orm/sqlite-core';
import type { Queries } from '../../db/store';

type Values = Record<string, string | number>;

/**
 * Gathers changes to a rollup table and applies them in few statements. `keys` name a row, and `count` is the column
 * that says how many things it stands for. A column named `last` keeps its greatest value; every other is a sum.
 */
export class Tally<T extends SQLiteTable, R extends T['$inferSelect'] = T['$inferSelect']> {
  private readonly changes = new Map<string, Values>();
  private readonly shrunk = new Map<string, Values>();

  constructor(
    private readonly table: T,
    private readonly keys: (keyof R & string)[],
    private readonly count: keyof R & string,
  ) {}

  add(row: R, sign: 1 | -1): void {
    const given = row as Values;
    let key = '';
    for (const name of this.keys) key += `${given[name]}\0`;
    const change = this.changes.get(key) ?? {};
    this.changes.set(key, change);
    for (const name in given) {
      const value = given[name] as number;
      if (this.keys.includes(name)) change[name] = value;
      else if (name === 'last') change.last = Math.max(Number(change.last ?? 0), sign * value);
      else change[name] = Number(change[name] ?? 0) + sign * value;
    }
    if (sign < 0)
      this.shrunk.set(key, {
        ...change,
        last: Math.max(Number(given.last ?? 0), Number(this.shrunk.get(key)?.last ?? 0)),
      });
  }

  /** `findLast` works out a row's `last` again, after the thing that set it has gone. */
  async apply({ db, insertMany }: Queries, findLast?: (row: R) => Promise<number>): Promise<void> {
    const columns = getTableColumns(this.table) as Record<string, SQLiteColumn>;
    const column = (name: string): SQLiteColumn => columns[name] as SQLiteColumn;
    const target = this.keys.map((name) => `"${column(name).name}"`);
    const set = Object.keys(columns)
      .filter((name) => !this.keys.includes(name))
      .map((name) => combine(getTableName(this.table), column(name).name));
    await insertMany(
      this.table,
      [...this.changes.values()] as R[],
      `on conflict (${target.join()}) do update set ${set.join()}`,
    );
    for (const row of this.shrunk.values()) {
      const where = and(...this.keys.map((name) => eq(column(name), row[name])));
      await db.delete(this.table).where(and(where, eq(column(this.count), 0)));
      const [held] = findLast
        ? ((await db
            .select()
            .from(this.table as SQLiteTable)
            .where(where)) as Values[])
        : [];
      if (findLast && held && held.last === row.last)
        await db
          .update(this.table)
          .set({ last: await findLast(held as R) } as never)
          .where(where);
    }
  }
}

function combine(table: string, name: string): string {
  const [held, fresh] = [`"${table}"."${name}"`, `excluded."${name}"`];
  const value =
    name === 'last' ? `case when ${fresh} > ${held} then ${fresh} else ${held} end` : `${held} + ${fresh}`;
  return `"${name}" = ${value}`;
}
