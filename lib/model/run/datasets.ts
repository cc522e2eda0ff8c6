import { RUN_RECORDS_BUS } from '../../base/core/vocabulary';
import { below, shortPath } from '../../base/files/paths';
import type { DatasetKey } from '../graph/datasets';
import type { JudgingPortfolio } from '../portfolio/fingerprints';
import type { Layout, Location } from '../portfolio/layout';
import { foldPath } from './fold-path';
import { isRemoval, type ResolvedPointer, type ResolvedRun } from './resolve';

const LOG_OR_MANIFEST = /\.log(?:[._-]\d[\d._-]*)?(?:\.gz)?$|\/manifests\/[^/]+\.json$/i;
const INDEX_FILE = /\/index\.jsonl?$/i;
/** A host, an ARN's account or a BigQuery project. */
const HOST = /^(?:name:\/\/bigquery\/[^./]*|arn:[^/]*|[^/]*:\/\/[^/]*)/;
/** Elsewhere a name that ends in `.log` is a table or a topic. */
const FILE_STORE = /^(?:s3|gs|abfss|wasbs|hdfs|dbfs|s?ftp|https?|file):/;

/** Whether a pointer names data, and not a log, a manifest, an index or a run record. */
export function isData(
  pointer: ResolvedPointer,
  run: ResolvedRun,
  { layout, sources }: JudgingPortfolio,
): boolean {
  const { written, direction, bus, location, pathKey, isBookkeeping } = pointer;
  if (isBookkeeping || bus === RUN_RECORDS_BUS || isRemoval(written, direction)) return false;
  if (location === null) return bus !== null;
  const { logPath } = run.details;
  return !(
    (LOG_OR_MANIFEST.test(location.path) && (!location.isName || FILE_STORE.test(location.path))) ||
    (bus !== null && INDEX_FILE.test(location.path)) ||
    (logPath !== undefined && layout.locate(logPath, run.pathBase).path === location.path) ||
    sources.isNamedOutright(location.path) ||
    run.records.some(({ file }) => file === pathKey)
  );
}

/** Null for a pointer that names no data. */
export function datasetOf(
  pointer: ResolvedPointer,
  run: ResolvedRun,
  portfolio: JudgingPortfolio,
): DatasetKey | null {
  if (!isData(pointer, run, portfolio)) return null;
  const { bus, location } = pointer;
  return {
    path: location && datasetName(location, portfolio.layout),
    bus,
    project: bus === null && location?.rootless ? run.project : null,
  };
}

/**
 * The location's key with its varying parts folded. It depends on the location alone, so that a writer and a reader
 * agree, whatever else their records say. A host and a project's root are never folded.
 */
export function datasetName(location: Location, layout: Layout): string {
  const key = layout.keyOf(location);
  const fold = (path: string): string => {
    const folded = foldPath(path, false);
    return /\d{4}\./.test(folded) && layout.busOf(location) !== null ? foldPath(path, true) : folded;
  };
  if (location.isName) {
    const host = HOST.exec(key)?.[0] ?? '';
    return host + fold(key.slice(host.length));
  }
  const folded = fold(key);
  // A root is a folder, so a file whose own name is all that folds needs no search for its project.
  const cut = key.lastIndexOf('/') + 1;
  if (folded === key || (folded.startsWith(key.slice(0, cut)) && key.includes('.', cut))) return folded;
  const [owner] = layout.ownersOf(location);
  const root = owner === undefined ? null : shortPath(layout.dir, layout.rootOf(owner));
  return root === null || below(root, key) === null ? folded : root + fold(key.slice(root.length));
}
