import { isPresent, unique, uniqueBy } from '../../base/core/collections';
import { hasScheme, isAbsolute, parentOf, resolveIn, shortPath, shownPath } from '../../base/files/paths';
import { PatternSet, toPattern, type Pattern } from '../../base/files/patterns';
import { composedPath, spelledOnDisk } from '../../base/files/spelling';
import { canonicalName } from '../../base/files/url-names';
import { composed, isAscii } from '../../base/text/unicode';
import type { JudgingBus, JudgingConfig, ProjectClaims } from './fingerprints';
import { FolderAliases } from './folder-aliases';
import { PathMap } from './path-map';

/** Where a path from a record points. */
export interface Location {
  /** An absolute path, or a name as written. */
  path: string;
  /** A name (`s3://…`, an OpenLineage dataset) compares as text and is never opened. */
  isName: boolean;
  /** A relative path of a project without a root: it may mean any folder. */
  rootless: boolean;
}

/** The folder from which relative paths start. */
export interface PathBase {
  folder: string;
  /** False for the portfolio folder, which stands in for a missing root. */
  isProjectRoot: boolean;
}

/** Resolves paths, and tells which project or bus a path belongs to. */
export class Layout {
  /** The only folders in which a path from a record, a manifest or an index is opened. */
  readonly readableFolders: string[];
  readonly aliases: FolderAliases;

  private readonly roots = new Map<string, PathBase>();
  private readonly portfolioBase: PathBase;
  private readonly owners = new PatternSet<string>();
  private readonly busPaths = new PatternSet<string>();
  private readonly indexes = new PatternSet<string>();
  private readonly libraries = new PatternSet<true>();
  private readonly readable = new PatternSet<true>();
  private readonly pathMap: PathMap;

  constructor(
    readonly dir: string,
    config: JudgingConfig,
    projects: ReadonlyMap<string, ProjectClaims>,
    buses: ReadonlyMap<string, JudgingBus>,
  ) {
    this.portfolioBase = { folder: dir, isProjectRoot: false };
    this.pathMap = new PathMap(dir, config.path_map);
    for (const { project_id, root } of projects.values()) {
      if (root === null) continue;
      const folder = spelledOnDisk(resolveIn(dir, this.rewrite(root) ?? root));
      this.roots.set(project_id, { folder, isProjectRoot: true });
    }

    const local = (written: string | undefined): Pattern[] => {
      const pattern = written === undefined ? null : this.localPattern(written);
      return pattern ? [pattern] : [];
    };
    const folders = unique([
      ...[...buses.values()].flatMap(({ paths }) => paths.flatMap(local)).map(({ base }) => base),
      ...[...buses.values()]
        .flatMap(({ index }) => local(index))
        .map(({ base, glob }) => (glob ? base : (parentOf(base) ?? base))),
      ...[...this.roots.values()].map(({ folder }) => folder),
      ...this.pathMap.folders,
    ]);
    const libraries = config.shared_libraries.flatMap(local).map(({ base }) => base);
    this.aliases = new FolderAliases(dir, unique([...folders, ...libraries]));
    this.readableFolders = unique([dir, ...folders]).filter((folder) => folder !== '/');

    for (const base of this.readableFolders) this.add(this.readable, { base, glob: '' }, true);
    for (const [id, { folder }] of this.roots) this.add(this.owners, { base: folder, glob: '' }, id);
    for (const [name, bus] of buses) {
      for (const pattern of bus.paths) this.addWritten(this.busPaths, pattern, name);
      if (bus.index) this.addWritten(this.indexes, bus.index, name);
    }
    for (const pattern of config.shared_libraries) this.addWritten(this.libraries, pattern, true);
  }

  /** By the path's text alone. Only a `FileProbe` can tell where the links inside those folders lead. */
  isInReadableFolder(path: string): boolean {
    return this.readable.innermost(this.aliases.real(path)).length > 0;
  }

  /** The project's root, or else the portfolio folder. */
  baseOf(projectId: string | null): PathBase {
    return this.roots.get(projectId ?? '') ?? this.portfolioBase;
  }

  rootOf(projectId: string | null): string {
    return this.baseOf(projectId).folder;
  }

  /** For a path that a run gives, pass the run's `pathBase`. */
  locate(written: string, base: PathBase): Location {
    const mapped = this.rewrite(written);
    if (mapped !== null) return this.fileAt(mapped);
    if (hasScheme(written)) return nameLocation(written);
    const rootless = !isAbsolute(written) && !base.isProjectRoot;
    return { path: this.aliases.declared(resolveIn(base.folder, written)), isName: false, rootless };
  }

  /** The one location of a file, whichever declared link or Unicode form its absolute path uses. */
  fileAt(path: string): Location {
    return { path: this.aliases.declared(path), isName: false, rootless: false };
  }

  /** Where a path may point, if a relative one is tried against these folders in turn. */
  candidates(written: string, folders: readonly (string | null)[]): Location[] {
    const first = this.locate(written, this.portfolioBase);
    if (!first.rootless) return [first];
    const places = folders.flatMap((folder) =>
      folder === null ? [] : this.fileAt(resolveIn(folder, written)),
    );
    return uniqueBy(places, ({ path }) => path);
  }

  fromKey(key: string): Location {
    const isName = hasScheme(key);
    return {
      path: isName ? shownPath(key) : resolveIn(this.dir, key),
      isName,
      rootless: false,
    };
  }

  /** How a location is stored. A name never equals a file's path. */
  keyOf({ path, isName }: Location): string {
    if (!isName) return shortPath(this.dir, path);
    return composed(hasScheme(path) ? path : `name://${path}`);
  }

  /** The other keys under which a file may have been stored, before a link to its folder was made or declared. */
  formerKeysOf({ path }: Location): string[] {
    const real = this.aliases.real(path);
    const decomposed = isAscii(path) ? null : shortPath(this.dir, path).normalize('NFD');
    if (real === path && decomposed === null) return [];
    return [shortPath(this.dir, real), decomposed]
      .filter(isPresent)
      .filter((key) => key !== shortPath(this.dir, path));
  }

  /** How an item's id is stored: in NFC, unless the form is all that tells its file from another. */
  itemKey(id: string, location: Location | null): string {
    const key = composed(id);
    if (key === id || !location || location.isName) return key;
    return composedPath(location.path) === composed(location.path) ? key : id;
  }

  busOf(location: Location): string | null {
    return this.matching(this.busPaths, location)[0] ?? this.indexOf(location);
  }

  /** The bus whose index this is. */
  indexOf(location: Location): string | null {
    return this.matching(this.indexes, location)[0] ?? null;
  }

  /** The projects with the innermost root that holds it; several may share one. */
  ownersOf({ path, isName }: Location): string[] {
    return isName ? [] : this.owners.innermost(this.aliases.real(path));
  }

  isSharedLibrary(location: Location): boolean {
    return this.matching(this.libraries, location).length > 0;
  }

  /** A test for a glob from the configuration. */
  matcher(pattern: string): (location: Location) => boolean {
    const set = new PatternSet<true>();
    this.addWritten(set, pattern, true);
    return (location) => this.matching(set, location).length > 0;
  }

  rewrite(written: string): string | null {
    return this.pathMap.rewrite(written);
  }

  /** The files that a pattern from the configuration stands for. Null for a name that `path_map` does not map. */
  localPattern(written: string): Pattern | null {
    const mapped = this.rewrite(written);
    if (mapped !== null) return toPattern(this.dir, shortPath(this.dir, mapped));
    return hasScheme(written) ? null : toPattern(this.dir, written);
  }

  /** A pattern from the configuration may stand for files or for names. */
  private addWritten<T>(set: PatternSet<T>, written: string, value: T): void {
    set.addName(written, value);
    if (!hasScheme(written)) this.add(set, toPattern(this.dir, written), value);
    const mapped = this.rewrite(written) === null ? null : this.localPattern(written);
    if (mapped) this.add(set, mapped, value);
  }

  private add<T>(set: PatternSet<T>, { base, glob }: Pattern, value: T): void {
    set.add({ base: this.aliases.real(base), glob }, value);
  }

  private matching<T>(set: PatternSet<T>, { path, isName }: Location): T[] {
    return isName ? set.matchName(path) : set.innermost(this.aliases.real(path));
  }
}

export function nameLocation(name: string): Location {
  return { path: canonicalName(name), isName: true, rootless: false };
}
