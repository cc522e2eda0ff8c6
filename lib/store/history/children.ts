import { and, asc, sql, type SQL } from 'drizzle-orm';
import { append, groupBy } from '../../base/core/collections';
import { runKeyOf } from '../../model/run/identity';
import type { ResolvedRun } from '../../model/run/resolve';
import type { View } from '../tower/view';
import { FAILED_OR_LOST } from './failing-jobs';
import { hasStatus, newestFirstUnindexed, selectRuns, type RunRow } from './run-sql';
import { readRuns } from './to-run';

export interface Child {
  row: RunRow;
  run: ResolvedRun;
}

/** Producers nest a few levels. Records that name each other as parents must not make a search endless. */
const MAX_DEPTH = 10;
const MAX_FAILED = 2000;

/** A run's parent: the attempt that had begun last, of the run id that it names. Null if that run is not stored. */
export async function findParent(view: View, run: ResolvedRun): Promise<RunRow | null> {
  const { parent } = run.details;
  return parent ? parentAmong(view, await attemptsOf(view, [runKeyOf(parent.runId)]), run) : null;
}

/**
 * The descendants of these runs, by the id of their parent, oldest first. `where` limits each generation, and `most`
 * their total.
 */
export async function findDescendants(
  view: View,
  ancestors: readonly RunRow[],
  { where, most }: { where?: SQL; most: number },
): Promise<Map<number, Child[]>> {
  const { runs } = view.q.t;
  const found = new Map<number, Child[]>();
  const searched = new Set<number>();
  let parents = ancestors;
  for (let depth = 0, left = most; parents.length > 0 && left > 0 && depth < MAX_DEPTH; depth++) {
    const ids = new Set(parents.map(({ id }) => id));
    for (const id of ids) searched.add(id);
    const keys = new Set(parents.map(({ runKey }) => runKey));
    const rows = await selectRuns(view, {
      where: and(view.q.among(runs.parent, keys), where),
      order: [asc(sql`${runs.ts} + 0`), asc(runs.uid)],
      limit: left,
    });
    if (rows.length === 0) break;
    const full = await readRuns(view, rows);
    const attempts = groupBy(await attemptsOf(view, keys), ({ runId }) => runId);
    const children: RunRow[] = [];
    for (const row of rows) {
      const run = full.get(row.uid);
      const parent = run && parentAmong(view, attempts.get(run.details.parent?.runId ?? '') ?? [], run);
      if (!run || !parent || !ids.has(parent.id)) continue;
      append(found, parent.id, { row, run });
      children.push(row);
    }
    left -= children.length;
    parents = children.filter(({ id }) => !searched.has(id));
  }
  return found;
}

/** Only through runs that failed or were lost. */
export function findFailedDescendants(
  view: View,
  ancestors: readonly RunRow[],
): Promise<Map<number, Child[]>> {
  return findDescendants(view, ancestors, { where: hasStatus(view, FAILED_OR_LOST), most: MAX_FAILED });
}

function attemptsOf(view: View, runKeys: Iterable<number>): Promise<RunRow[]> {
  const { q } = view;
  return selectRuns(view, { where: q.among(q.t.runs.runKey, runKeys), order: newestFirstUnindexed(q) });
}

/**
 * `candidates` are newest first. OpenLineage's run ids are unique everywhere, and its integrations often give a parent
 * another namespace than the parent gives itself. Any other run id is unique only in its project.
 */
function parentAmong({ portfolio }: View, candidates: readonly RunRow[], child: ResolvedRun): RunRow | null {
  const { parent } = child.details;
  const named = candidates.filter(({ runId, uid }) => runId === parent?.runId && uid !== child.uid);
  const project = portfolio.projectId(parent?.project ?? child.project);
  const inProject = named.filter((row) => row.project === project);
  const isLineage = child.records.some(({ parsed }) => parsed.isLineage);
  const attempts = inProject.length > 0 || !isLineage ? inProject : named;
  return attempts.find(({ ts }) => ts <= child.ts) ?? attempts.at(-1) ?? null;
}
