import { eq, exists, max } from 'drizzle-orm';
import type { Caller } from '../access/tokens';
import { outboxNotices } from '../alerts/outbox';
import { compareText, unique } from '../collections';
import { countQuarantine } from '../ingest/quarantine';
import { readMeta } from '../meta';
import { baseName } from '../portfolio/paths';
import { futureNotices } from '../runs/future';
import { viewOf } from '../runs/run-sql';
import type { ServerStatus } from '../shapes/overview';
import { isoOrNull } from '../time/format';
import type { Tower } from '../tower';
import { BUILT_IN_BUSES } from '../vocabulary';

/** Cheap enough for every open page to ask every few seconds. */
export async function getStatus(tower: Tower, { id, scope, name }: Caller): Promise<ServerStatus> {
  const { portfolio } = tower;
  const q = tower.store.read;
  const { runs, buses, runBuses } = q.t;
  const [newest] = await q.db.select({ ts: max(runs.ts) }).from(runs);
  const used = await q.db
    .select({ name: buses.name })
    .from(buses)
    .where(exists(q.db.select({ bus: runBuses.bus }).from(runBuses).where(eq(runBuses.bus, buses.id))));
  const declared = portfolio.rows.flatMap((row) => [...(row.reads_buses ?? []), ...(row.writes_buses ?? [])]);
  const others = unique([...portfolio.buses.keys(), ...declared, ...used.map(({ name }) => name)]).sort(
    compareText,
  );
  const lastScan = await readMeta(q, 'lastScan');
  return {
    name: portfolio.config.name ?? baseName(portfolio.dir),
    sample: tower.options.isSample ?? false,
    version: tower.options.version,
    access: { signed_in: id !== null, scope, name },
    revision: String((await readMeta(q, 'revision')) ?? 0),
    has_runs: (newest?.ts ?? null) !== null,
    last_run_at: isoOrNull(newest?.ts),
    last_scan_at: isoOrNull(lastScan?.at),
    progress: tower.progress,
    quarantined: await countQuarantine(q),
    error: tower.registryError ?? tower.scanError,
    notices: [
      ...portfolio.declarations.notices,
      ...(lastScan?.notices ?? []),
      ...(await outboxNotices(q)),
      ...(await futureNotices(viewOf(tower))),
    ],
    buses: unique([...BUILT_IN_BUSES, ...others]),
  };
}
