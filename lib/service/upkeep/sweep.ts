import { and, eq, lt, notExists, sql, type Column, type SQL } from 'drizzle-orm';
import type { SQLiteTable } from 'drizzle-orm/sqlite-core';
import type { Queries } from '../../../db/store';
import { resolveIn } from '../../base/files/paths';
import { statOrNull } from '../../base/files/patterns';
import { addWatermark, EVERYTHING } from '../../store/tower/watermarks';

/** Drops the names, the evidence and the origins that nothing refers to any more. */
export async function sweep(q: Queries, dir: string, horizon: number): Promise<void> {
  const { db, t, among } = q;
  const unused = (key: Column, ...uses: [SQLiteTable, Column][]): SQL | undefined =>
    and(
      ...uses.map(([table, column]) =>
        notExists(
          db
            .select({ one: sql`1` })
            .from(table)
            .where(eq(column, key)),
        ),
      ),
    );
  const unusedPath = (key: Column): SQL | undefined =>
    unused(key, [t.runIo, t.runIo.path], [t.entries, t.entries.path], [t.entries, t.entries.manifest]);
  await db.delete(t.entries).where(lt(t.entries.unlistedAt, horizon));
  await db.delete(t.manifests).where(unusedPath(t.manifests.path));
  await db.delete(t.files).where(unusedPath(t.files.path));
  await db.delete(t.paths).where(unusedPath(t.paths.id));
  await db.delete(t.items).where(unused(t.items.id, [t.runIo, t.runIo.item], [t.entries, t.entries.item]));
  await db.delete(t.datasets).where(unused(t.datasets.id, [t.lineageTallies, t.lineageTallies.dataset]));
  // Their keys may be given out again.
  await addWatermark(q, EVERYTHING);

  // Records have no index by origin, so this is one pass over them and not one for each file.
  const inUse = new Set(
    (await db.selectDistinct({ id: t.records.origin }).from(t.records)).map(({ id }) => id),
  );
  const origins = await db
    .select({ id: t.origins.id, name: t.origins.name, isFile: t.origins.isFile })
    .from(t.origins);
  // A file that is still there keeps its position, or each scan would read it again.
  const gone = origins.filter(
    ({ id, name, isFile }) => !inUse.has(id) && !(isFile && statOrNull(resolveIn(dir, name))),
  );
  await db.delete(t.origins).where(
    among(
      t.origins.id,
      gone.map(({ id }) => id),
    ),
  );
}
