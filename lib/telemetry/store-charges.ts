import type { Queries, Row } from '../../db/store';
import { indexBy } from '../collections';
import { Tally } from '../derive/tally';

export type Charge = Row<'charges'>;

/** Amounts are stored in millionths, so that sums are exact. */
export const MICRO = 1_000_000;

/** A charge that is known replaces its earlier amount. Returns the ids of those that changed anything. */
export async function storeCharges(q: Queries, given: readonly Charge[]): Promise<Set<string>> {
  if (given.length === 0) return new Set();
  const { charges, chargeDays } = q.t;
  const held = indexBy(
    await q.db
      .select()
      .from(charges)
      .where(
        q.among(
          charges.id,
          given.map(({ id }) => id),
        ),
      ),
    ({ id }) => id,
  );
  const print = (charge: Charge | undefined): string =>
    JSON.stringify([charge?.amount, charge?.project, charge?.center, charge?.currency]);
  const changed = given.filter((charge) => print(held.get(charge.id)) !== print(charge));
  const replaced = changed.flatMap(({ id }) => held.get(id) ?? []);

  const days = new Tally(chargeDays, ['day', 'project', 'center', 'currency'], 'charges');
  for (const { id: _id, ...charge } of replaced) days.add({ ...charge, charges: 1 }, -1);
  for (const { id: _id, ...charge } of changed) days.add({ ...charge, charges: 1 }, 1);
  if (replaced.length > 0)
    await q.db.delete(charges).where(
      q.among(
        charges.id,
        replaced.map(({ id }) => id),
      ),
    );
  await q.insertMany(charges, changed);
  await days.apply(q);
  return new Set(changed.map(({ id }) => id));
}
