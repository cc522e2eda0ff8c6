import { sql } from 'drizzle-orm';
import { setTimeout as sleep } from 'node:timers/promises';
import { unique } from '../../base/core/collections';
import { resolveIn, shortPath } from '../../base/files/paths';
import { statOrNull } from '../../base/files/patterns';
import { hasChanged, type Position } from '../../base/files/position';
import { pacer } from '../../base/time/pacer';
import { scanContracts } from '../../govern/contracts/scan-contracts';
import { fileOrigin } from '../../intake/ingest/ingest-paths';
import { Intake } from '../../intake/ingest/intake';
import { quarantinedFiles } from '../../intake/ingest/quarantine';
import { readFiles } from '../../intake/ingest/read-files';
import { hashLargeFiles, scanFiles } from '../../intake/ingest/scan-files';
import { scanIndexes } from '../../intake/ingest/scan-indexes';
import type { Portfolio } from '../../model/portfolio/portfolio';
import type { RecordFile } from '../../model/portfolio/sources';
import type { IngestResult } from '../../model/shapes/ingest';
import { uncheckedBusNotices } from '../../query/buses/writer-schedules';
import { statusNotices } from '../../store/history/run-notices';
import { bumpRevision, readMeta, writeMeta } from '../../store/tower/meta';
import type { Tower } from '../../store/tower/tower';
import { viewOf } from '../../store/tower/view';
import { emptyLocationNotices } from './empty-locations';
import { mayRotate, rotatedFiles, type ChangedFile } from './rotation';
import { unmatchedSettingNotices } from './unmatched-settings';

export interface ScanOptions {
  /** Read this file alone, and the indexes. */
  only?: string;
  /** For a server: its name, and how long it expects to take until its next scan. */
  lease?: { holder: string; ms: number };
}

const LOCK_POLL_MS = 100;
const FILES_BETWEEN_PAUSES = 50;

/** Reads what is new in the sources, the indexes and the files that they name. It waits for another process's scan. */
export async function scan(tower: Tower, options: ScanOptions = {}): Promise<IngestResult> {
  for (;;) {
    const result = await scanIfFree(tower, options);
    if (result) return result;
    await sleep(LOCK_POLL_MS);
  }
}

/** Null while another process scans. */
export async function scanIfFree(tower: Tower, options: ScanOptions): Promise<IngestResult | null> {
  const release = await tower.store.tryLock('scan');
  return release && scanSources(tower, options).finally(release);
}

async function scanSources(tower: Tower, { only, lease }: ScanOptions): Promise<IngestResult> {
  const intake = new Intake(tower, await readMeta(tower.store.read, 'prunedBefore'));
  const { portfolio, result } = intake;
  const { files, notices, emptyLocations } =
    only === undefined
      ? portfolio.sources.list()
      : { files: [{ path: only, named: true }], notices: [], emptyLocations: [] };
  result.notices.push(
    ...notices,
    ...(await emptyLocationNotices(tower.store.read, portfolio, emptyLocations)),
  );

  // Indexes come first, so that a new run is judged once, with its entries at hand.
  result.notices.push(...(await scanIndexes(tower, portfolio)));
  const changed = await changedFiles(tower, portfolio, files);
  await readFiles(
    intake,
    changed.map((file) => ({ ...file, origin: fileOrigin(portfolio, file.path), isScan: true })),
  );
  if (only === undefined) await scanFiles(tower, portfolio);
  await hashLargeFiles(tower, portfolio);
  if (only !== undefined) return result;

  await scanContracts(tower, portfolio);
  result.notices = unique([
    ...result.notices,
    ...(await statusNotices(viewOf(tower))),
    ...(await uncheckedBusNotices(viewOf(tower))),
    ...(await unmatchedSettingNotices(tower.store.read, portfolio)),
  ]);
  await finish(tower, result, lease);
  return result;
}

async function changedFiles(tower: Tower, portfolio: Portfolio, files: RecordFile[]): Promise<ChangedFile[]> {
  const stored = await loadPositions(tower);
  const changed: ChangedFile[] = [];
  const listed = new Set<string>();
  const pace = pacer();
  for (const [at, { path, named }] of files.entries()) {
    const name = shortPath(portfolio.dir, path);
    const stats = statOrNull(path);
    const previous = parsePosition(stored.get(name));
    const isChanged = stats !== null && hasChanged(stats, previous, named);
    if (isChanged) changed.push({ path, named, previous: previous ?? undefined });
    // The search for rotated copies has no use for the many others.
    if (isChanged || mayRotate(name, previous)) listed.add(path);
    else stored.delete(name);
    if (at % FILES_BETWEEN_PAUSES === 0) await pace();
  }
  const rotated = rotatedFiles(portfolio, {
    listed,
    changed: new Set(changed.map(({ path }) => path)),
    positions: new Map([...stored].map(([name, text]) => [name, parsePosition(text)])),
    troubled: new Set(await quarantinedFiles(tower.store.read)),
  });
  // Copies come first: they take over their bad lines before the new file is found to lack them.
  return [...rotated, ...changed];
}

async function loadPositions(tower: Tower): Promise<Map<string, string | null>> {
  const rows = await tower.store.read.rows<{ name: string; position: string | null }>(
    sql`select name, position from origins where is_file = 1 and given_project = ''`,
  );
  const positions = new Map<string, string | null>();
  for (const { name, position } of rows) positions.set(name, position);
  return positions;
}

function parsePosition(text: string | null | undefined): Position | null {
  return text ? (JSON.parse(text) as Position) : null;
}

/** A deleted file takes its bad lines with it. */
function finish(tower: Tower, { notices }: IngestResult, lease: ScanOptions['lease']): Promise<void> {
  return tower.store.write(async (q) => {
    const { quarantine } = q.t;
    const gone = (await quarantinedFiles(q)).filter(
      (file) => !file.startsWith('<') && !statOrNull(resolveIn(tower.dir, file)),
    );
    if (gone.length > 0) {
      await q.db.delete(quarantine).where(q.among(quarantine.file, gone));
      await bumpRevision(q);
    }
    const at = tower.clock();
    await writeMeta(q, 'lastScan', {
      at,
      notices,
      lease: lease && { holder: lease.holder, until: at + lease.ms },
    });
  });
}
