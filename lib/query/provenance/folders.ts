import { or } from 'drizzle-orm';
import { chunks, compareText, partitionPoint, unique } from '../../base/core/collections';
import { hasScheme, isAbsolute } from '../../base/files/paths';
import { globMatcher } from '../../base/text/wildcards';
import { foldersOf } from '../../model/graph/datasets';
import { datasetName } from '../../model/run/datasets';
import { likeText, matchesLike } from '../../store/rows/like';
import { lookUpNames, namesOf } from '../../store/rows/names';
import type { View } from '../../store/tower/view';
import { fixedPart, loadOutline, type Outline } from './outline';

interface NamedPath {
  id: number;
  name: string;
}

const PREFIXES_AT_ONCE = 100;
/** The portfolio folder. The paths inside it are stored as relative, so they do not begin with its name. */
const PORTFOLIO = '.';

/**
 * Finds the stored paths that share data with a path: the folders, tables and globs that hold it, and what lies inside
 * it. Paths have no index by prefix. So an outline says which of them are folders at all, and only those are searched,
 * all the folders of one dataset at once.
 */
export class Folders {
  /** A folder holds more paths than the limit. */
  isCut = false;
  private outline: Outline | undefined;
  private readonly related = new Map<number, number[]>();
  /** By prefix, sorted by name. */
  private readonly searched = new Map<string, NamedPath[]>();
  private readonly matchers = new Map<string, (path: string) => boolean>();

  constructor(
    private readonly view: View,
    private readonly limit: number,
  ) {}

  async load(wanted: readonly number[]): Promise<void> {
    const paths = unique(wanted).filter((path) => !this.related.has(path));
    if (paths.length === 0) return;
    const { q } = this.view;
    const outline = (this.outline ??= await loadOutline(this.view));
    const nameOf = await namesOf(q, 'paths', paths);
    const names = paths.map(nameOf);
    const holders = new Map(names.map((name) => [name, this.holdersOf(name, outline)]));
    const stored = await lookUpNames(q, 'paths', [...holders.values()].flat());
    const holding = new Set(
      names.filter((name) => name === PORTFOLIO || outline.folders.has(name) || name.includes('*')),
    );
    await this.search([...holding].map((name) => this.prefixOf(name)));

    for (const path of paths) {
      const name = nameOf(path);
      const outside = (holders.get(name) ?? []).flatMap((holder) => stored.find(holder) ?? []);
      const inside = holding.has(name) ? this.inside(name) : [];
      this.related.set(
        path,
        unique([...outside, ...inside]).filter((other) => other !== path),
      );
    }
  }

  /** For a path that was loaded. */
  relatedTo(path: number): number[] {
    return this.related.get(path) ?? [];
  }

  private holdersOf(name: string, { globs }: Outline): string[] {
    const folders = foldersAround(name);
    const nearby = ['', ...folders].flatMap((folder) => [...(globs.get(folder) ?? [])]);
    return folders.concat(nearby.filter((glob) => this.matches(glob, name)));
  }

  private inside(holder: string): number[] {
    const sorted = this.searched.get(this.prefixOf(holder)) ?? [];
    const start = startOfContents(holder);
    const found = sorted
      .slice(
        partitionPoint(sorted, ({ name }) => name < start),
        partitionPoint(sorted, ({ name }) => name < start || name.startsWith(start)),
      )
      .filter(({ name }) =>
        holder.includes('*') ? this.matches(holder, name) : foldersAround(name).includes(holder),
      )
      .map(({ id }) => id);
    this.isCut ||= found.length > this.limit;
    return found.sort((a, b) => b - a).slice(0, this.limit);
  }

  private matches(glob: string, name: string): boolean {
    const matcher = this.matchers.get(glob) ?? globMatcher(glob);
    this.matchers.set(glob, matcher);
    return matcher(name);
  }

  /** The start that a folder shares with the other folders of its dataset. */
  private prefixOf(name: string): string {
    const { layout } = this.view.portfolio;
    const [fixed, folded] = [[...startOfContents(name)], [...datasetName(layout.fromKey(name), layout)]];
    const differsAt = fixed.findIndex((character, at) => character !== folded[at]);
    return fixed.slice(0, differsAt < 0 ? undefined : differsAt).join('');
  }

  private async search(prefixes: string[]): Promise<void> {
    const { db, t } = this.view.q;
    const { id, name } = t.paths;
    for (const some of chunks(
      unique(prefixes).filter((prefix) => !this.searched.has(prefix)),
      PREFIXES_AT_ONCE,
    )) {
      const rows = await db
        .select({ id, name })
        .from(t.paths)
        .where(or(...some.map((prefix) => matchesLike(name, `${likeText(prefix)}%`))));
      rows.sort((a, b) => compareText(a.name, b.name));
      for (const prefix of some) this.searched.set(prefix, rows);
    }
  }
}

function foldersAround(name: string): string[] {
  return hasScheme(name) || isAbsolute(name) ? foldersOf(name) : [PORTFOLIO, ...foldersOf(name)];
}

function startOfContents(holder: string): string {
  return holder === PORTFOLIO ? '' : fixedPart(holder);
}
