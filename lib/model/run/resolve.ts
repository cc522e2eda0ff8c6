import { isPresent, unique, uniqueBy } from '../../base/core/collections';
import { RUN_RECORDS_BUS } from '../../base/core/vocabulary';
import type { JudgingPortfolio } from '../portfolio/fingerprints';
import { nameLocation, type Layout, type Location, type PathBase } from '../portfolio/layout';
import type { Dataset, Pointer } from '../records/parsed-record';
import type { MergedRun } from './merge';

/** A pointer with its bus and location worked out from the portfolio. */
export interface ResolvedPointer {
  written: Pointer;
  direction: 'read' | 'write';
  /** Null when it is off-bus. */
  bus: string | null;
  location: Location | null;
  /** The location as it is stored. */
  pathKey: string | null;
  /** It names a bus's index, a manifest or a run record. */
  isBookkeeping: boolean;
  /** It names data on a bus, not the bus's index, a manifest or a run record. */
  isItem: boolean;
}

/** The run that rules judge and reports describe. */
export interface ResolvedRun extends MergedRun {
  /** The name that its records give the job. `job` differs from it if an entry of `jobs` matches it. */
  sourceJob: string;
  /** Its job's own `lost_after`. */
  lostAfter: number | null;
  /** Where its relative paths start: its project's root, unless the record says `relative_to: portfolio`. */
  pathBase: PathBase;
  /** All that the record lists, staged and missing ones too. */
  pointers: ResolvedPointer[];
  reads: ResolvedPointer[];
  writes: ResolvedPointer[];
}

/** Adds the fields to `merged` itself, because copying each run would cost more than resolving it. */
export function resolveRun(merged: MergedRun, portfolio: JudgingPortfolio): ResolvedRun {
  const run = merged as ResolvedRun;
  const settings = portfolio.jobs.find(run.project, run.job);
  run.sourceJob = run.job;
  run.job = settings?.job ?? run.job;
  run.lostAfter = settings?.lost_after ?? null;
  run.pathBase = portfolio.layout.baseOf(run.details.isFromPortfolio ? null : run.project);
  // A record may spell one manifest in two ways, such as absolute among its outputs and relative in its pointer.
  const manifests = new Set<string>();
  const addManifest = ({ manifest }: Pick<Pointer, 'manifest'>): void => {
    if (manifest !== null) manifests.add(portfolio.layout.locate(manifest, run.pathBase).path);
  };
  addManifest(merged);
  merged.outputs?.forEach(addManifest);

  const resolveAll = (list: Pointer[] | null, direction: ResolvedPointer['direction']): ResolvedPointer[] =>
    withoutRepeats(
      (list ?? []).map((pointer) => resolvePointer(pointer, direction, run, manifests, portfolio)),
    );
  const inputs = resolveAll(merged.inputs, 'read');
  const outputs = resolveAll(merged.outputs, 'write');
  run.pointers = inputs.concat(outputs);
  run.reads = only(inputs, happened);
  run.writes = only(outputs, happened);
  return run;
}

const happened = ({ written }: ResolvedPointer): boolean => written.ignored === null;

const namesSomething = ({ bus, location, written }: ResolvedPointer): boolean =>
  Boolean(bus ?? location ?? written.itemId ?? written.selector);

function only(list: ResolvedPointer[], holds: (pointer: ResolvedPointer) => boolean): ResolvedPointer[] {
  return list.every(holds) ? list : list.filter(holds);
}

const FEW = 8;

function withoutRepeats(all: ResolvedPointer[]): ResolvedPointer[] {
  const list = only(all, namesSomething);
  const mayRepeat =
    list.length > FEW ||
    list.some((a) =>
      list.some((b) => a !== b && a.pathKey === b.pathKey && a.written.itemId === b.written.itemId),
    );
  if (!mayRepeat) return list;
  return uniqueBy(
    list,
    ({ bus, pathKey, written }) =>
      `${bus}\0${written.itemId}\0${pathKey}\0${written.selector}\0${written.ignored}`,
  );
}

const BOOKKEEPING_FILE = /[./_](manifest|run_record)\.json$/i;

export function resolvePointer(
  written: Pointer,
  direction: ResolvedPointer['direction'],
  run: ResolvedRun,
  manifests: ReadonlySet<string>,
  portfolio: JudgingPortfolio,
): ResolvedPointer {
  const { layout } = portfolio;
  const { path, dataset } = written;
  const location = dataset
    ? locateDataset(written, dataset, run, layout)
    : path === null
      ? null
      : layout.locate(path, run.pathBase);
  const bus = namedBus(written, portfolio) ?? (location && layout.busOf(location));
  const isBookkeeping =
    written.isBookkeeping ||
    (location !== null &&
      (manifests.has(location.path) ||
        BOOKKEEPING_FILE.test(location.path) ||
        layout.indexOf(location) !== null));
  const isItem = bus !== null && bus !== RUN_RECORDS_BUS && !isBookkeeping && !isRemoval(written, direction);
  const itemId = written.itemId && layout.itemKey(written.itemId, location);
  if (itemId !== written.itemId) written = { ...written, itemId };
  return {
    written,
    direction,
    bus,
    location,
    pathKey: location && layout.keyOf(location),
    isBookkeeping,
    isItem,
  };
}

/**
 * Of a dataset's names, the first that is on a bus, else the first. If its own name is on a bus, only names on that
 * bus count, so that a symlink cannot move it to another.
 */
function locateDataset(
  { path }: Pointer,
  { names }: Dataset,
  run: ResolvedRun,
  layout: Layout,
): Location | null {
  const locations = names.map(({ text, isFile }) =>
    isFile ? layout.locate(text, run.pathBase) : nameLocation(text),
  );
  if (locations.length === 1) return locations[0] ?? null;
  const buses = locations.map((location) => layout.busOf(location));
  const bus = buses[names.findIndex(({ text }) => text === path)] ?? buses.find(isPresent) ?? null;
  return locations[buses.indexOf(bus)] ?? null;
}

/** A write that drops or empties a dataset. It needs a declaration like any write, but publishes nothing. */
export function isRemoval({ dataset }: Pointer, direction: ResolvedPointer['direction']): boolean {
  return direction === 'write' && dataset?.hasData === false;
}

export function namedBus(
  { bus, family }: Pick<Pointer, 'bus' | 'family'>,
  portfolio: JudgingPortfolio,
): string | null {
  if (bus !== null) return portfolio.busName(bus);
  return family !== null && (portfolio.namesBus(family) || /_bus$/i.test(family))
    ? portfolio.busName(family)
    : null;
}

/** The buses that need a declaration, each once. */
export function busesOf(pointers: readonly ResolvedPointer[]): string[] {
  const buses: string[] = [];
  for (const { bus } of pointers)
    if (bus !== null && bus !== RUN_RECORDS_BUS && bus !== buses.at(-1)) buses.push(bus);
  return buses.length > 2 ? unique(buses) : buses;
}

/** For messages: the path as the producer wrote it, else the item. */
export function nameOf({ written, bus }: ResolvedPointer): string {
  return written.path ?? written.itemId ?? written.selector ?? bus ?? '';
}

/** When a run's writes count as made. */
export function writtenAt(run: MergedRun): number {
  return Math.max(run.ts, run.end ?? 0);
}
