import { and, eq, or } from 'drizzle-orm';
import { isPresent, unique, uniqueBy } from '../../base/core/collections';
import { CodedError, invalidInput } from '../../base/core/errors';
import { listOf } from '../../base/text/words';
import type { PathBase } from '../../model/portfolio/layout';
import { runKeyOf } from '../../model/run/identity';
import type { ProvenanceQuery } from '../../model/shapes/queries';
import type { ItemKeys } from '../../store/history/item-identities';
import { selectRuns, upToCutoff, type RunRow } from '../../store/history/run-sql';
import { findName } from '../../store/rows/names';
import type { View } from '../../store/tower/view';
import { findRun } from '../runs/find-run';
import { isWrite, loadIoOfRuns, type Io, type Target } from './load-io';
import { byBareName, byDataset, byId, byPath, nameKey, pathKeys, suggestName } from './name-candidates';
import { loadNames } from './names';
import type { VersionGraph } from './version-graph';

export interface ItemQuery extends Omit<ProvenanceQuery, 'at' | 'since'> {
  /** The caller's working folder, from which a relative path is tried too. */
  folder?: string;
}

export interface FoundItem {
  target: Target;
  bus: number | null;
  /** With `run`: that run's write of the item, or else its read. */
  chosen: Io | null;
}

/** The query's filters, as keys. */
interface Filters {
  project: number | null;
  bus: number | null;
  /** The reads and writes of the run, newest attempt first and writes first. */
  ofRun: Io[] | null;
}

/** Tries the meanings of a name in turn, and takes the first that fits a stored item. */
export async function findItem(graph: VersionGraph, query: ItemQuery): Promise<FoundItem> {
  const { view } = graph;
  const runs = query.run === undefined ? null : await findRuns(view, query.run);
  const filters = await filtersOf(view, query, runs);
  let isKnown = false;
  for (const meaning of meaningsOf(view, query, runs)) {
    const candidates = await meaning.find();
    await graph.history.loadReads(candidates);
    const found: FoundItem[] = [];
    for (const keys of candidates) {
      const items = await itemsAt(graph, keys);
      isKnown ||= items.length > 0;
      found.push(...narrow(items, filters));
    }
    const distinct = meaning.isOneItem ? uniqueBy(found, ({ target }) => target.rootlessIn) : found;
    if (distinct.length > 1 && runs === null) throw await ambiguous(view, query.name, distinct);
    if (distinct[0]) return distinct[0];
  }

  // The lineage tells two projects' datasets of one name apart in this way.
  const [, name, project] = /^(.+) \(([^()]+)\)$/s.exec(query.name) ?? [];
  if (name && project && !query.project_id && (await findName(view.q, 'projects', project)) !== null)
    return findItem(graph, { ...query, name, project_id: project });
  throw await notFound(view, query, isKnown);
}

interface Meaning {
  find(): Promise<ItemKeys[]>;
  /** Its candidates are files of one dataset, the newest first. */
  isOneItem?: true;
}

function meaningsOf(
  view: View,
  { name, project_id, bus, folder }: ItemQuery,
  runs: RunRow[] | null,
): Meaning[] {
  const { portfolio } = view;
  const { layout } = portfolio;
  const project = project_id === undefined ? runs?.[0]?.project : portfolio.projectId(project_id);
  const bases: PathBase[] = [
    project === undefined ? null : layout.baseOf(project),
    folder === undefined ? null : { folder, isProjectRoot: true },
    layout.baseOf(null),
  ].filter(isPresent);
  const keys = unique([...bases.flatMap((base) => pathKeys(view, name, [base])), nameKey(view, name)]);
  const roots = project === undefined ? [...portfolio.projects.keys()].map((id) => layout.baseOf(id)) : [];
  const inRoots = pathKeys(view, name, roots);
  const runIds = runs?.map(({ id }) => id) ?? null;

  const paths = keys.map((key) => ({ find: () => byPath(view, [key]) }));
  const id = { find: () => byId(view, name) };
  return [
    ...(bus === undefined ? [...paths, id] : [id, ...paths]),
    { find: () => byPath(view, inRoots) },
    ...keys.map((key): Meaning => ({ find: () => byDataset(view, [key], runIds), isOneItem: true })),
    { find: () => byDataset(view, inRoots, runIds) },
    { find: () => byBareName(view, name) },
  ];
}

/** By the id that busmatrix gave it, or by the producer's run id, which several attempts may share. */
async function findRuns(view: View, id: string): Promise<RunRow[]> {
  const { runKey, runId } = view.q.t.runs;
  const attempts = await selectRuns(view, { where: and(eq(runKey, runKeyOf(id)), eq(runId, id)) });
  return attempts.length > 0 ? attempts : [(await findRun(view, id)).row];
}

async function filtersOf(view: View, query: ItemQuery, runs: RunRow[] | null): Promise<Filters> {
  const { q, portfolio } = view;
  const keyOf = async (
    field: string,
    table: 'projects' | 'buses',
    name: string,
    isDeclared: boolean,
  ): Promise<number> => {
    const key = await findName(q, table, name);
    if (key === null && !isDeclared)
      throw invalidInput(field, `no ${table === 'buses' ? 'bus' : 'project'} is named "${name}"`);
    return key ?? 0;
  };
  const project = query.project_id === undefined ? null : portfolio.projectId(query.project_id);
  const bus = query.bus === undefined ? null : portfolio.busName(query.bus);
  const ofRun =
    runs &&
    (await loadIoOfRuns(
      view,
      runs.map(({ id }) => id),
    ));
  return {
    project:
      project === null
        ? null
        : await keyOf('project_id', 'projects', project, portfolio.projects.has(project)),
    bus: bus === null ? null : await keyOf('bus', 'buses', bus, portfolio.buses.has(bus)),
    ofRun: ofRun?.sort((a, b) => b.began - a.began || Number(isWrite(b)) - Number(isWrite(a))) ?? null,
  };
}

interface Candidate extends Omit<FoundItem, 'chosen'> {
  buses: number[];
  /** One project gives the path as relative, and others name the same file in full. */
  isShared: boolean;
}

/** One item, unless several projects without a root use the path. None if no run or index has named it. */
async function itemsAt({ history, view }: VersionGraph, keys: ItemKeys): Promise<Candidate[]> {
  const timeline = history.timelineOf({ ...keys, rootlessIn: null });
  const all = [...timeline.writes.toReversed(), ...timeline.reads()];
  const { entries } = view.q.t;
  const named =
    all.length > 0
      ? all
      : await view.q.db
          .select({ bus: entries.bus })
          .from(entries)
          .where(or(eq(entries.item, keys.item ?? 0), eq(entries.path, keys.path ?? 0)));
  if (named.length === 0) return [];
  const buses = unique(named.map(({ bus }) => bus).filter(isPresent));
  const projects = keys.path === null ? [] : await projectsWithOwn(view, keys.path);
  return (projects.length > 0 ? projects : [null]).map((rootlessIn) => ({
    target: { ...keys, rootlessIn },
    bus: buses[0] ?? null,
    buses,
    isShared: projects.length === 1 && all.some((io) => io.rootlessIn === null),
  }));
}

/** The projects without a root that give this path as relative. */
async function projectsWithOwn(view: View, path: number): Promise<number[]> {
  const { runIo } = view.q.t;
  const rows = await view.q.db
    .selectDistinct({ project: runIo.project })
    .from(runIo)
    .where(and(eq(runIo.path, path), eq(runIo.rootless, 1), upToCutoff(view, runIo.ts)));
  return rows.map(({ project }) => project);
}

function narrow(items: Candidate[], { project, bus, ofRun }: Filters): FoundItem[] {
  return items.flatMap(({ target, buses, bus: own, isShared }) => {
    if (bus !== null && !buses.includes(bus)) return [];
    const fits = (key: number | null): boolean =>
      key === null || target.rootlessIn === null || key === target.rootlessIn;
    if (!fits(project) && !isShared) return [];
    const chosen = ofRun?.find(
      (io) =>
        (target.item === null ? io.path === target.path : io.item === target.item) && fits(io.rootlessIn),
    );
    return ofRun && !chosen ? [] : { target, bus: bus ?? own, chosen: chosen ?? null };
  });
}

async function ambiguous(view: View, name: string, found: FoundItem[]): Promise<CodedError> {
  const names = await loadNames(
    view,
    found.map(({ target }) => target),
  );
  const choices = found.map(({ target, bus }) => {
    const { name: full, project_id, bus: busName } = names({ ...target, bus });
    if (target.item !== null) return `--bus ${busName}`;
    return project_id === null ? `"${full}"` : `--project ${project_id}`;
  });
  return new CodedError(
    'bad-request',
    `"${name}" may mean ${found.length} items. Choose one with ${listOf(unique(choices).sort(), 8).replace(/ and (?!.* and )/, ' or ')}.`,
  );
}

async function notFound(
  view: View,
  { name, project_id, bus, run }: ItemQuery,
  isKnown: boolean,
): Promise<CodedError> {
  const { portfolio } = view;
  const fail = (message: string): CodedError => new CodedError('not-found', message);
  if (isKnown) {
    const place = [bus && ` on ${bus}`, project_id && ` in the project ${project_id}`]
      .filter(Boolean)
      .join('');
    return fail(`${run ? `The run "${run}" has not` : 'No run has'} read or written "${name}"${place}.`);
  }
  if ((await findName(view.q, 'buses', name)) !== null)
    return fail(`"${name}" is a bus. Give the id or the path of one of its items.`);
  const keys = [...pathKeys(view, name, [portfolio.layout.baseOf(null)]), nameKey(view, name)];
  const meant = await suggestName(view, name, keys);
  const when = view.cut === null ? '' : ' by that time';
  return fail(
    `No run has read or written "${name}"${when}.${meant === null ? '' : ` Did you mean "${meant}"?`}`,
  );
}
