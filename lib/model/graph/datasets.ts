import { append, unique } from '../../base/core/collections';
import { hasScheme, isAbsolute } from '../../base/files/paths';
import { globMatcher } from '../../base/text/wildcards';

/** What a run read or wrote, with the parts that vary from run to run folded away. */
export interface DatasetKey {
  /** Null for a bus as a whole, which is the dataset of items that have only an id. */
  path: string | null;
  bus: string | null;
  /** Set for a relative path of a project that has no root. Such paths of two projects never match. */
  project: string | null;
}

export function wholeBus(bus: string | null): DatasetKey {
  return { path: null, bus, project: null };
}

/** A `*` that is neither a folded partition nor a masked secret. */
const GLOB = /(?<!=\**)\*/;

/** Finds the datasets that share data with another: the same one, one that holds it, or one inside it. */
export class DatasetIndex<T extends DatasetKey> {
  private readonly byPath = new Map<string, T[]>();
  private readonly byFolder = new Map<string, T[]>();
  private readonly byBus = new Map<string, T[]>();
  private readonly wholeBuses = new Map<string, T>();
  private readonly globs: [T, (path: string) => boolean][] = [];

  constructor(private readonly all: readonly T[]) {
    for (const dataset of all) {
      const { path, bus } = dataset;
      if (bus !== null) append(this.byBus, bus, dataset);
      if (path === null) this.wholeBuses.set(bus ?? '', dataset);
      else append(this.byPath, path, dataset);
      for (const folder of holdersOf(path)) append(this.byFolder, folder, dataset);
      if (path !== null && GLOB.test(path)) this.globs.push([dataset, globMatcher(path)]);
    }
  }

  overlapping({ path, bus, project }: DatasetKey): T[] {
    if (path === null) return this.byBus.get(bus ?? '') ?? [];
    const found = [
      ...[path, ...holdersOf(path)].flatMap((holder) => this.byPath.get(holder) ?? []),
      ...(this.byFolder.get(path) ?? []),
      ...this.globs.flatMap(([dataset, matches]) => (matches(path) ? dataset : [])),
      ...(GLOB.test(path) ? this.matching(path) : []),
    ].filter((other) => project === null || other.project === null || other.project === project);
    const ownBus = bus === null ? undefined : this.wholeBuses.get(bus);
    return unique(ownBus ? [...found, ownBus] : found);
  }

  private matching(glob: string): T[] {
    const matches = globMatcher(glob);
    return this.all.filter(({ path }) => path !== null && matches(path));
  }
}

/** With the portfolio folder, which holds every relative path. */
function holdersOf(path: string | null): string[] {
  const isInside = path !== null && path !== '.' && !isAbsolute(path) && !hasScheme(path);
  return isInside ? ['.', ...foldersOf(path)] : foldersOf(path);
}

/** The folders and tables that hold a path. `table$partition` is BigQuery's form. */
export function foldersOf(path: string | null): string[] {
  if (path === null) return [];
  const start = path.includes('://') ? path.indexOf('://') + 3 : 1;
  const folders: string[] = [];
  for (let at = start; at < path.length; at++)
    if (path[at] === '/' || path[at] === '$') folders.push(path.slice(0, at));
  return folders;
}
