import { and, eq } from 'drizzle-orm';
import { hashLargeFiles, scanFiles } from '../evidence/scan-files';
import { scanIndexes } from '../evidence/scan-indexes';
import { raiseRevision, writeMeta } from '../meta';
import { resolveIn, shortPath } from '../portfolio/paths';
import { statOrNull } from '../portfolio/patterns';
import type { IngestResult } from '../shapes/ingest';
import { pacer } from '../time/pacer';
import type { Tower } from '../tower';
import { fileOrigin } from './ingest-paths';
import { Intake } from './intake';
import { REQUEST, STANDARD_INPUT } from './origins';
import { stampOf, type Position } from './position';
import { readFiles, type FileToRead } from './read-files';

/** Reads what is new in the sources, the indexes and the files that they name. */
export async function scan(tower: Tower): Promise<IngestResult> {
  const intake = new Intake(tower);
  const { portfolio, result } = intake;
  const { files, empty } = portfolio.sources.list();
  result.notices.push(...empty.map((path) => `The source ${path} matches no file.`));

  // Indexes come first, so that a new run is judged once, with its entries at hand.
  result.notices.push(...(await scanIndexes(tower, portfolio)));
  const positions = await loadPositions(tower);
  const changed: FileToRead[] = [];
  const pace = pacer();
  for (const { path, named } of files) {
    const stats = statOrNull(path);
    const previous = positions.get(shortPath(portfolio.dir, path));
    const isSame =
      stats && previous?.stamp === stampOf(stats) && previous.named === named && !previous.waiting;
    if (stats && !isSame)
      changed.push({ path, named, previous, origin: fileOrigin(portfolio, path), isScan: true });
    await pace();
  }
  await readFiles(intake, changed);
  await scanFiles(tower, portfolio);
  await hashLargeFiles(tower, portfolio);
  await finish(tower, result);
  return result;
}

async function loadPositions(tower: Tower): Promise<Map<string, Position>> {
  const { db, t } = tower.store.read;
  const { name, position, isFile, givenProject } = t.origins;
  const rows = await db
    .select({ name, position })
    .from(t.origins)
    .where(and(eq(isFile, 1), eq(givenProject, '')));
  return new Map(
    rows.flatMap((row) => (row.position ? [[row.name, JSON.parse(row.position) as Position]] : [])),
  );
}

/** A deleted file takes its bad lines with it. */
function finish(tower: Tower, { notices }: IngestResult): Promise<void> {
  return tower.store.write(async (q) => {
    const { quarantine } = q.t;
    const files = await q.db.selectDistinct({ file: quarantine.file }).from(quarantine);
    const gone = files
      .map(({ file }) => file)
      .filter(
        (file) => file !== REQUEST && file !== STANDARD_INPUT && !statOrNull(resolveIn(tower.dir, file)),
      );
    if (gone.length > 0) {
      await q.db.delete(quarantine).where(q.among(quarantine.file, gone));
      await raiseRevision(q);
    }
    await writeMeta(q, 'lastScan', { at: tower.clock(), notices });
  });
}
