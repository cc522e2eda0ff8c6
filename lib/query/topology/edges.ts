import { sql } from 'drizzle-orm';
import type { Row } from '../../../db/store';
import { compareText, indexBy } from '../../base/core/collections';
import { BUILT_IN_BUSES, OWN_PROJECT, RUN_RECORDS_BUS } from '../../base/core/vocabulary';
import { isoOrNull } from '../../base/time/format';
import type { Edge } from '../../model/shapes/buses';
import { newestOfEach, upToCutoff, type RunRow } from '../../store/history/run-sql';
import { namesOf } from '../../store/rows/names';
import { READ, WRITE } from '../../store/rows/run-io';
import type { View } from '../../store/tower/view';
import { OBSERVED_FOR } from '../lineage/find-lineage';

export interface Topology {
  edges: Edge[];
  /** The latest run of every project that has run, registered or not. */
  lastRuns: Map<string, RunRow>;
  /** The ten built-in buses, then the others that are configured, declared or were ever used. */
  buses: string[];
}

interface Use {
  project: string;
  bus: string;
  direction: Edge['direction'];
  runs: number;
  last: number;
}

export async function findTopology(view: View): Promise<Topology> {
  const lastRuns = indexBy(await newestOfEach(view, 'project'), ({ project }) => project);
  // Publishing a snapshot must not change the topology that it shows.
  if (!view.portfolio.projects.has(OWN_PROJECT)) lastRuns.delete(OWN_PROJECT);
  const edges = new Map<string, Edge>();
  const edgeFor = (project_id: string, bus: string, direction: Edge['direction']): Edge => {
    const key = `${direction} ${bus.length} ${bus}${project_id}`;
    const edge = edges.get(key) ?? {
      project_id,
      bus,
      direction,
      declared: false,
      observed: false,
      run_count: 0,
      last_used: null,
    };
    edges.set(key, edge);
    return edge;
  };

  for (const { project_id, reads_buses, writes_buses } of view.portfolio.projects.values()) {
    for (const bus of reads_buses ?? []) edgeFor(project_id, bus, 'read').declared = true;
    for (const bus of writes_buses ?? []) edgeFor(project_id, bus, 'write').declared = true;
  }
  for (const { project, bus, direction, runs, last } of await findUses(view)) {
    if (!lastRuns.has(project)) continue;
    const observed = (lastRuns.get(project)?.ts ?? 0) - last < OBSERVED_FOR;
    Object.assign(edgeFor(project, bus, direction), {
      observed,
      run_count: runs,
      last_used: isoOrNull(last),
    });
  }

  const all = [...edges.values()];
  const others = [...view.portfolio.buses.keys(), ...all.map(({ bus }) => bus)].sort(compareText);
  return {
    edges: all
      .filter(({ bus, declared, observed }) => bus !== RUN_RECORDS_BUS && (declared || observed))
      .sort(compareEdges),
    lastRuns,
    buses: [...new Set([...BUILT_IN_BUSES, ...others])],
  };
}

function compareEdges(a: Pick<Edge, 'project_id' | 'bus' | 'direction'>, b: typeof a): number {
  return (
    compareText(a.project_id, b.project_id) ||
    compareText(a.bus, b.bus) ||
    compareText(a.direction, b.direction)
  );
}

async function findUses(view: View): Promise<Use[]> {
  const { db, t } = view.q;
  const [projectName, busName] = [await namesOf(view.q, 'projects'), await namesOf(view.q, 'buses')];
  const rows = view.cut === null ? await db.select().from(t.edgeTallies) : await countUses(view);
  return rows.map(({ project, bus, role, runs, last }) => ({
    project: projectName(project),
    bus: busName(bus),
    direction: role === READ ? 'read' : 'write',
    runs,
    last,
  }));
}

/** Counts from the run rows, because the rollup cannot apply an `--at` cutoff. */
async function countUses(view: View): Promise<Row<'edgeTallies'>[]> {
  const { db, t } = view.q;
  const { project, bus, ts, reads, writes } = t.runBuses;
  const usesOf = (column: typeof reads | typeof writes) => ({
    runs: sql`count(case when ${column} > 0 then 1 end)`.mapWith(Number),
    last: sql`max(case when ${column} > 0 then ${ts} end)`.mapWith(Number),
  });
  const rows = await db
    .select({ project, bus, read: usesOf(reads), write: usesOf(writes) })
    .from(t.runBuses)
    .where(upToCutoff(view, ts))
    .groupBy(project, bus);
  return rows.flatMap(({ read, write, ...key }) =>
    [
      { ...key, role: READ, ...read },
      { ...key, role: WRITE, ...write },
    ].filter(({ runs }) => runs > 0),
  );
}
