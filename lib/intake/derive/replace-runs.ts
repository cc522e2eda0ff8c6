import { awaitAll, type Queries, type Row } from '../../../db/store';
import { flatMap, indexBy, unique } from '../../base/core/collections';
import type { RunEvidence, RunWithEvidence } from '../../model/evidence/run-evidence';
import type { Portfolio } from '../../model/portfolio/portfolio';
import type { RunFacts } from '../../model/rules/facts';
import { judgeRun } from '../../model/rules/judge';
import type { ResolvedRun } from '../../model/run/resolve';
import { traitsOf } from '../../store/rows/job-traits';
import { internNames, nextId } from '../../store/rows/names';
import type { RowChanges } from '../../store/rows/rollups';
import { applyRowChange, diffRows, type RowChange } from '../../store/rows/row-changes';
import { findLatestManifestRuns, findRunsDependingOn, WRITE } from '../../store/rows/run-io';
import { keysOfRuns, withEvidenceKeys, type RunKeys } from '../../store/rows/run-keys';
import { runsOf, type RecordsByKey } from '../../store/rows/stored-records';
import type { JobTrait } from '../../store/tower/meta';
import { EvidenceCache } from '../evidence/evidence-cache';
import { gatherEvidence } from '../evidence/gather';
import type { WriteContext } from '../evidence/write-context';
import { internDatasets } from './dataset-keys';
import { findReadersOfOutputs, gatherFacts } from './facts';
import { replaceIo, writtenKnownPaths } from './replace-io';
import { busRows, ioRows, runRow, violationRows } from './rows';

/** The rows that stand for some runs. */
interface RunRows {
  runs: Row<'runs'>[];
  io: Row<'runIo'>[];
  buses: Row<'runBuses'>[];
  violations: Row<'violations'>[];
}

export interface Replacement extends RowChanges {
  io: RowChange<Row<'runIo'>>;
  findingKeys: Row<'findingKeys'>[];
  /** The runs that must be judged again because of this change. */
  affectedRuns: number[];
  keys: RunKeys;
  jobTraits: [JobTrait, job: number][];
  /** The runs' present and removed writes. */
  writes: Row<'runIo'>[];
}

/** Builds and judges the runs of these records, and replaces the stored rows that differ. */
export async function replaceRuns(context: WriteContext, records: RecordsByKey): Promise<Replacement> {
  const { q, portfolio } = context;
  const files = new EvidenceCache(q, portfolio.layout, context);

  // Merge the records into runs, and fetch what the store has of them.
  const resolved = runsOf(records, portfolio);
  const [runKeys, stored, firstId] = await awaitAll([
    keysOfRuns(q, resolved, internNames),
    loadRows(q, records.keys()),
    nextId(q, q.t.runs),
  ]);

  // Follow each run's pointers to manifests, index entries and files.
  const evidence = await gatherEvidence(q, portfolio, resolved, runKeys, files);
  const keys = await withEvidenceKeys(q, runKeys, evidence, portfolio.layout);
  const datasets = await internDatasets(q, portfolio, resolved, keys);
  const runs = withIds(resolved, evidence, stored.runs, firstId);

  // Store reads and writes before judging, because runs of one batch can be each other's last writers.
  const offBusReaders = await findReadersOfOutputs(q, runs, keys);
  const { io, writes, neighbours } = await saveIo(context, runs, keys, stored);

  // Judge, and store the result.
  const factsOf = await gatherFacts(q, portfolio, runs, keys, files, offBusReaders);
  const { findingKeys, ...fresh } = judgeRuns(runs, datasets, keys, portfolio, factsOf);
  const dependents = await findRunsDependingOn(q, await files.save());
  const changes = await saveRows(q, stored, fresh);

  const judged = new Set([...stored.runs, ...runs].map(({ id }) => id));
  const affectedRuns = unique([...neighbours, ...dependents]).filter((id) => !judged.has(id));
  return { ...changes, io, findingKeys, affectedRuns, keys, writes, jobTraits: jobTraitsOf(resolved, keys) };
}

async function loadRows(q: Queries, runKeys: Iterable<number>): Promise<RunRows> {
  const { db, t, among } = q;
  const runs = await db.select().from(t.runs).where(among(t.runs.runKey, runKeys));
  if (runs.length === 0) return { runs, io: [], buses: [], violations: [] };
  const ids = runs.map(({ id }) => id);
  return {
    runs,
    io: await db.select().from(t.runIo).where(among(t.runIo.run, ids)),
    buses: await db.select().from(t.runBuses).where(among(t.runBuses.run, ids)),
    violations: await db.select().from(t.violations).where(among(t.violations.run, ids)),
  };
}

/** A run that is stored already keeps its id, and new ones count from `firstId`. */
function withIds(
  runs: ResolvedRun[],
  evidence: RunEvidence[],
  stored: Row<'runs'>[],
  firstId: number,
): RunWithEvidence[] {
  const storedByUid = indexBy(stored, ({ uid }) => uid);
  let next = firstId;
  return runs.map((run, at) => ({
    id: storedByUid.get(run.uid)?.id ?? next++,
    run,
    evidence: evidence[at] as RunEvidence,
  }));
}

/** `writes` are the runs' present and removed writes. `neighbours` are the runs whose verdicts the change affects. */
async function saveIo(
  { q, portfolio }: WriteContext,
  runs: RunWithEvidence[],
  keys: RunKeys,
  stored: RunRows,
): Promise<{ io: RowChange<Row<'runIo'>>; writes: Row<'runIo'>[]; neighbours: number[] }> {
  const fresh = flatMap(runs, (run) => ioRows(run, keys, portfolio.layout));
  const io = diffRows(stored.io, fresh, ({ run }) => run);
  const neighbours = await replaceIo(q, io, keys);

  // A changed start leaves a run's writes as they were, but it breaks ties between writers that ended together.
  const storedStarts = new Map(stored.runs.map(({ id, ts }) => [id, ts]));
  const moved = new Set(
    runs.filter(({ id, run }) => (storedStarts.get(id) ?? run.ts) !== run.ts).map(({ id }) => id),
  );
  const movedIo = fresh.filter(({ run }) => moved.has(run));
  const rivals = await findLatestManifestRuns(q, writtenKnownPaths(movedIo, keys));

  const writes = io.removed.concat(fresh).filter(({ role }) => role === WRITE);
  return { io, writes, neighbours: [...neighbours, ...rivals] };
}

function judgeRuns(
  runs: RunWithEvidence[],
  datasets: (string | null)[],
  keys: RunKeys,
  portfolio: Portfolio,
  factsOf: (run: RunWithEvidence) => RunFacts,
): Omit<RunRows, 'io'> & { findingKeys: Row<'findingKeys'>[] } {
  const rows: ReturnType<typeof judgeRuns> = { runs: [], buses: [], violations: [], findingKeys: [] };
  for (const [at, run] of runs.entries()) {
    const judged = judgeRun(factsOf(run));
    rows.runs.push(runRow(run, keys, judged, datasets[at] ?? null));
    for (const row of busRows(run, keys)) rows.buses.push(row);
    for (const { key, violation } of violationRows(run, keys, judged, portfolio)) {
      rows.findingKeys.push(key);
      rows.violations.push(violation);
    }
  }
  return rows;
}

function jobTraitsOf(runs: ResolvedRun[], { projects, jobs }: RunKeys): Replacement['jobTraits'] {
  return flatMap(runs, (run) =>
    traitsOf(run).map((trait): [JobTrait, number] => [trait, jobs.of(run.job, projects.of(run.project))]),
  );
}

async function saveRows(q: Queries, stored: RunRows, fresh: Omit<RunRows, 'io'>): Promise<RowChanges> {
  const { t } = q;
  const runs = diffRows(stored.runs, fresh.runs, ({ id }) => id);
  const buses = diffRows(stored.buses, fresh.buses, ({ run }) => run);
  const violations = diffRows(stored.violations, fresh.violations, ({ run }) => run);
  await applyRowChange(q, t.runs, t.runs.id, runs);
  await applyRowChange(q, t.runBuses, t.runBuses.run, buses);
  await applyRowChange(q, t.violations, t.violations.run, violations);
  return { runs, buses, violations };
}
