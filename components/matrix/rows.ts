import { groupBy } from '@/lib/base/core/collections';
import type { Edge } from '@/lib/model/shapes/buses';
import type { Graph } from '@/lib/model/shapes/graph';
import { edgeKind } from '../graph/network';

export interface MatrixRow {
  project: string;
  edges: Edge[];
  sideChannels: Graph['side_channels'];
  dependencies: Graph['dependencies'];
  /** What it declares and what it does differ. */
  drifts: boolean;
}

export function isBare({ edges, sideChannels, dependencies }: MatrixRow): boolean {
  return edges.length + sideChannels.length + dependencies.length === 0;
}

/** Projects that are linked to nothing come last, where their empty rows hide no others. */
export function matrixRows(graph: Graph): MatrixRow[] {
  const byProject = <T extends { project_id: string }>(links: T[]): Map<string, T[]> =>
    groupBy(links, ({ project_id }) => project_id);
  const [allEdges, sides, dependencies] = [
    byProject(graph.edges),
    byProject(graph.side_channels),
    byProject(graph.dependencies),
  ];
  const rows = graph.projects.map(({ project_id: project }) => {
    const edges = allEdges.get(project) ?? [];
    return {
      project,
      edges,
      sideChannels: sides.get(project) ?? [],
      dependencies: dependencies.get(project) ?? [],
      drifts: sides.has(project) || edges.some((edge) => edgeKind(edge) !== 'used'),
    };
  });
  return rows.sort((a, b) => Number(isBare(a)) - Number(isBare(b)));
}

const MOST_COLUMNS = 16;

/** The buses in use, in the server's order. When they are too many, only those of the rows in view. */
export function matrixColumns(graph: Graph, shown: readonly MatrixRow[]): string[] {
  const busesOf = (edges: Edge[]): Set<string> => new Set(edges.map(({ bus }) => bus));
  const inUse = busesOf(graph.edges);
  const wanted = inUse.size > MOST_COLUMNS ? busesOf(shown.flatMap(({ edges }) => edges)) : inUse;
  return graph.buses.map(({ bus }) => bus).filter((bus) => wanted.has(bus));
}
