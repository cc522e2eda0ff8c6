import { eq, exists, max } from 'drizzle-orm';
import { compareText, unique } from '../../base/core/collections';
import { BUILT_IN_BUSES, RUN_RECORDS_BUS } from '../../base/core/vocabulary';
import { baseName } from '../../base/files/paths';
import { isoOrNull } from '../../base/time/format';
import { outboxNotices } from '../../govern/alerts/outbox';
import { countQuarantine } from '../../intake/ingest/quarantine';
import { isBuiltIn } from '../../model/portfolio/portfolio';
import type { ServerStatus } from '../../model/shapes/overview';
import type { Caller } from '../../store/access/tokens';
import { futureNotices } from '../../store/history/run-notices';
import { readMeta } from '../../store/tower/meta';
import type { Tower } from '../../store/tower/tower';
import { viewOf } from '../../store/tower/view';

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
  // Every run is on run_records, so that bus is no sign that a portfolio has adopted the built-in ones.
  const usesBuiltIn = others.some((bus) => isBuiltIn(bus) && bus !== RUN_RECORDS_BUS);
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
    listed_buses: unique([...(usesBuiltIn ? BUILT_IN_BUSES : [RUN_RECORDS_BUS]), ...others]),
  };
}
