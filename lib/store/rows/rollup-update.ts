import { and, eq, getTableColumns, getTableName } from 'drizzle-orm';
import type { SQLiteColumn, SQLiteTable } from 'drizzle-orm/sqlite-core';
import type { Queries } from '../../../db/store';

type Values = Record<string, string | number>;

interface Branch extends Map<string | number, Branch> {
  change?: Values;
}

/**
 * Collects changes to one rollup table, and applies them in a few statements. `keys` are the columns that identify a
 * row, and a row is deleted when its `count` column reaches 0. A column named `last` is a maximum; all others are sums.
 */
export class RollupUpdate<T extends SQLiteTable, R extends T['$inferSelect'] = T['$inferSelect']> {
  private readonly changes: Values[] = [];
  /** `changes` as a trie by key column: joining the keys into a string would cost more than the rest of `add`. */
  private readonly byKeys: Branch = new Map();
  /** For each change that subtracts, the greatest `last` that it subtracts. */
  private readonly shrunk = new Map<Values, number>();
  private readonly sums: string[];
  private readonly hasLast: boolean;

  constructor(
    private readonly table: T,
    private readonly keys: (keyof R & string)[],
    private readonly count: keyof R & string,
  ) {
    const names = Object.keys(getTableColumns(table));
    this.sums = names.filter((name) => !keys.includes(name) && name !== 'last');
    this.hasLast = names.includes('last');
  }

  add(row: R, sign: 1 | -1): void {
    const given = row as Values;
    const change = this.changeFor(given);
    for (const name of this.sums) change[name] = (change[name] as number) + sign * (given[name] as number);
    const last = this.hasLast ? (given.last as number) : 0;
    if (sign < 0) this.shrunk.set(change, Math.max(last, this.shrunk.get(change) ?? 0));
    else if (this.hasLast && last > (change.last as number)) change.last = last;
  }

  private changeFor(given: Values): Values {
    let branch = this.byKeys;
    for (const name of this.keys) {
      const value = given[name] as string | number;
      let next = branch.get(value);
      if (!next) branch.set(value, (next = new Map()));
      branch = next;
    }
    if (!branch.change) {
      this.changes.push((branch.change = { ...given }));
      for (const name of this.sums) branch.change[name] = 0;
      if (this.hasLast) branch.change.last = 0;
    }
    return branch.change;
  }

  /** `findLast` recomputes a row's `last` when the row that set that maximum has been removed. */
  async apply({ db, insertMany }: Queries, findLast?: (row: R) => Promise<number>): Promise<void> {
    const columns = getTableColumns(this.table) as Record<string, SQLiteColumn>;
    const column = (name: string): SQLiteColumn => columns[name] as SQLiteColumn;
    const target = this.keys.map((name) => `"${column(name).name}"`);
    const set = Object.keys(columns)
      .filter((name) => !this.keys.includes(name))
      .map((name) => combine(getTableName(this.table), column(name).name));
    await insertMany(
      this.table,
      this.changes as R[],
      `on conflict (${target.join()}) do update set ${set.join()}`,
    );
    for (const [row, lastGone] of this.shrunk) {
      const where = and(...this.keys.map((name) => eq(column(name), row[name])));
      if ((row[this.count] as number) <= 0)
        await db.delete(this.table).where(and(where, eq(column(this.count), 0)));
      const [stored] =
        findLast && (row.last as number) <= lastGone
          ? ((await db
              .select()
              .from(this.table as SQLiteTable)
              .where(where)) as Values[])
          : [];
      if (findLast && stored && stored.last === lastGone)
        await db
          .update(this.table)
          .set({ last: await findLast(stored as R) } as never)
          .where(where);
    }
  }
}

function combine(table: string, name: string): string {
  const [stored, fresh] = [`"${table}"."${name}"`, `excluded."${name}"`];
  const value =
    name === 'last'
      ? `case when ${fresh} > ${stored} then ${fresh} else ${stored} end`
      : `${stored} + ${fresh}`;
  return `"${name}" = ${value}`;
}
