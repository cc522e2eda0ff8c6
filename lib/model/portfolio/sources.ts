import picomatch from 'picomatch';
import { unique } from '../../base/core/collections';
import { baseName, below, shortPath, unrotated } from '../../base/files/paths';
import { listFiles, PatternSet, statOrNull, toPattern, type Pattern } from '../../base/files/patterns';
import { splitList } from '../../base/text/words';
import type { SourceConfig } from '../declarations/config/config-shape';
import type { Dialect } from '../records/dialect';
import type { JudgingConfig, ProjectClaims } from './fingerprints';
import type { Layout } from './layout';

interface Source {
  pattern: Pattern;
  /** Set for a project's run_record_location. */
  owner?: string;
  config?: SourceConfig;
}

/** A file to read records from. `named` is false if it was only found in a folder: it is skipped if it has no record. */
export interface RecordFile {
  path: string;
  named: boolean;
}

const RECORD_ENDINGS = '**/*.{json,jsonl,ndjson}{,.gz}';

/** Where run records lie, and how those of a given file are read. */
export class Sources {
  private readonly sources: Source[];
  private readonly set = new PatternSet<Source>();
  private readonly outright = new Set<string>();

  constructor(
    private readonly layout: Layout,
    private readonly config: JudgingConfig,
    projects: readonly ProjectClaims[],
  ) {
    const pattern = (folder: string, text: string): Pattern =>
      toPattern(folder, layout.rewrite(text) ?? text);
    this.sources = [
      ...config.sources.map((source) => ({ pattern: pattern(layout.dir, source.path), config: source })),
      ...projects.flatMap(({ project_id, run_record_location }) =>
        splitList(run_record_location ?? '').map((location) => ({
          pattern: pattern(layout.rootOf(project_id), location),
          owner: project_id,
        })),
      ),
    ];
    for (const source of this.sources) {
      this.set.add(source.pattern, source);
      if (source.pattern.glob === '') this.outright.add(source.pattern.base);
    }
  }

  /** Whether a source is this very file. A folder or a glob of records may hold data too. */
  isNamedOutright(path: string): boolean {
    return this.outright.has(path) && /\.\w+$/.test(path);
  }

  /**
   * Every file of every source, once, and a notice for each configured source that matches no file. `emptyLocations` are the
   * projects whose run_record_location matches none.
   */
  list(): { files: RecordFile[]; notices: string[]; emptyLocations: string[] } {
    const byPath = new Map<string, RecordFile>();
    const notices: string[] = [];
    const emptyLocations = new Set(this.sources.flatMap(({ owner }) => owner ?? []));
    for (const { pattern, config, owner } of this.sources) {
      const files = this.filesOf(pattern, config?.exclude ?? []);
      if (config && files.length === 0) notices.push(whyEmpty(config.path, pattern));
      if (owner !== undefined && files.length > 0) emptyLocations.delete(owner);
      for (const file of files) if (file.named || !byPath.has(file.path)) byPath.set(file.path, file);
    }
    return { files: [...byPath.values()], notices, emptyLocations: [...emptyLocations] };
  }

  filesOf(pattern: Pattern, exclude: string[]): RecordFile[] {
    const excluded = picomatch(
      exclude.flatMap((glob) => [glob, `${glob.replace(/\/$/, '')}/**`]),
      { dot: true },
    );
    const isExcluded = (path: string, rest: string): boolean =>
      exclude.length > 0 &&
      [rest, baseName(path), shortPath(this.layout.dir, path)].some((form) => excluded(form));
    const files: RecordFile[] = [];
    for (const path of listFiles(pattern, RECORD_ENDINGS)) {
      const rest = below(pattern.base, path) ?? '';
      const named = pattern.glob !== '' || rest === '';
      if (rest && isExcluded(path, rest)) continue;
      if (named || this.mayHoldRecords(path, rest)) files.push({ path, named });
    }
    return files;
  }

  /** Null for a file that no source holds. */
  dialectOf(path: string): Dialect | null {
    const holders = this.holdersOf(path);
    const [innermost] = holders.filter((source) => source.owner !== undefined);
    const owners = unique(
      holders.filter((source) => source.owner && samePlace(source, innermost)).map((source) => source.owner),
    );
    const configs = holders.flatMap((source) => source.config ?? []);
    const first = <K extends keyof SourceConfig>(key: K): SourceConfig[K] | undefined =>
      configs.find((config) => config[key] !== undefined)?.[key];
    if (holders.length === 0) return null;
    return {
      // A folder that several projects share says nothing about whose a record is.
      project: owners.length === 1 ? owners[0] : first('project'),
      map: first('map'),
      status_map: first('status_map'),
      encoding: first('encoding') ?? this.config.encoding,
    };
  }

  /** A rotated copy is read as the file that it once was. */
  private holdersOf(path: string): Source[] {
    const own = this.set.all(path);
    const former = unrotated(path);
    const inherited = former === path ? [] : this.set.all(former);
    return inherited.length > own.length ? inherited : own;
  }

  private mayHoldRecords(path: string, rest: string): boolean {
    if (/(^|\/)manifests\//i.test(rest)) return false;
    if (/(manifest|latest)[^/]*\.json(\.gz)?$/i.test(rest) && !/\.run_record\.json(\.gz)?$/i.test(rest))
      return false;
    const bus = this.layout.busOf({ path, isName: false, rootless: false });
    return bus === null || bus === 'run_records';
  }
}

function whyEmpty(path: string, { base, glob }: Pattern): string {
  return glob === '' && statOrNull(base)?.isDirectory()
    ? `The source ${path} holds no .json, .jsonl or .ndjson file to read. Name other kinds by a glob, such as ${path.replace(/\/$/, '')}/*.csv.`
    : `The source ${path} matches no file.`;
}

function samePlace(a: Source, b: Source | undefined): boolean {
  return a.pattern.base === b?.pattern.base && (a.pattern.glob === '') === (b.pattern.glob === '');
}
