import { append, indexBy, isPresent } from '@/lib/base/core/collections';
import type { DatasetUsers } from '@/lib/model/graph/dataset-users';
import type { Edge } from '@/lib/model/shapes/buses';
import type { Graph } from '@/lib/model/shapes/graph';
import type { JobState } from '@/lib/model/shapes/jobs';
import type { Lineage } from '@/lib/model/shapes/lineage';
import type { Snapshot, SnapshotEdge } from '@/lib/model/shapes/snapshots';
import type { Incident } from '@/lib/model/shapes/triage';
import { busHealth, projectHealth, type Health } from './health';

export type NodeKind = 'project' | 'bus' | 'job' | 'dataset';
export type EdgeKind = 'used' | 'declared' | 'undeclared';
export type LineKind = EdgeKind | 'side-channel' | 'dependency' | 'flow';
/** Between two snapshots. */
export type Change = 'added' | 'removed' | 'changed' | 'same';

export interface NetworkNode {
  id: string;
  kind: NodeKind;
  name: string;
  /** The project in whose box it is drawn. */
  project?: string;
  health: Health | null;
  change?: { kind: Change; label: string };
}

/** Points the way that data flows. */
export interface Line {
  id: string;
  source: string;
  target: string;
  kind: LineKind;
  change?: Change;
}

export type Neighbours = ReadonlyMap<string, readonly string[]>;

export const SIDES = ['upstream', 'downstream'] as const;
export type Side = (typeof SIDES)[number];
export const SIDE_TITLES: Record<Side, string> = { upstream: 'Upstream', downstream: 'Downstream' };

/** What the graph of jobs knows of its nodes, by their ids. */
export interface LineageIndex {
  jobs: ReadonlyMap<string, JobState>;
  datasets: ReadonlyMap<string, DatasetUsers>;
  /** Each project's jobs. */
  members: Neighbours;
  /** Each job's reads and writes. */
  edges: ReadonlyMap<string, Lineage['edges']>;
  /** The incidents upstream of each job. */
  blockers: ReadonlyMap<string, readonly Incident[]>;
  /** The jobs that have a link to another. */
  linked: ReadonlySet<string>;
}

export interface Network {
  nodes: ReadonlyMap<string, NetworkNode>;
  lines: Line[];
  /** Side channels are no dependency that impact follows, so these two leave them out. */
  upstream: Neighbours;
  downstream: Neighbours;
  /** Only the graph of jobs has it. */
  lineage?: LineageIndex;
}

/** A project and a bus may have the same name. */
export function nodeId(kind: NodeKind, name: string): string {
  return `${kind}:${name}`;
}

export function edgeKind({ declared, observed }: SnapshotEdge): EdgeKind {
  if (!declared) return 'undeclared';
  return observed ? 'used' : 'declared';
}

export function node(kind: NodeKind, name: string, health: Health | null): NetworkNode {
  return { id: nodeId(kind, name), kind, name, health };
}

function line(kind: LineKind, project: string, direction: Edge['direction'], other: string): Line {
  const own = nodeId('project', project);
  const [source, target] = direction === 'write' ? [own, other] : [other, own];
  return { id: JSON.stringify([source, target, kind === 'dependency']), source, target, kind };
}

export function flowLine(source: string, target: string): Line {
  return { id: JSON.stringify([source, target]), source, target, kind: 'flow' };
}

export type Links = Pick<Snapshot, 'edges' | 'side_channels' | 'dependencies'>;

export function linesOf({ edges, side_channels, dependencies }: Links): Line[] {
  return [
    ...edges.map((edge) => line(edgeKind(edge), edge.project_id, edge.direction, nodeId('bus', edge.bus))),
    ...side_channels.map((side) =>
      line('side-channel', side.project_id, side.direction, nodeId('project', side.other_project)),
    ),
    ...dependencies.map((link) =>
      line('dependency', link.project_id, 'read', nodeId('project', link.depends_on)),
    ),
  ];
}

export function buildNetwork(graph: Graph): Network {
  const inUse = new Set(graph.edges.map((edge) => edge.bus));
  const nodes = [
    ...graph.projects.map((project) => node('project', project.project_id, projectHealth(project))),
    ...graph.buses.filter(({ bus }) => inUse.has(bus)).map((bus) => node('bus', bus.bus, busHealth(bus))),
  ];
  return connect(nodes, linesOf(graph));
}

/** Of two with one id the later stays, and a line to a node that is not there goes. */
export function connect(allNodes: NetworkNode[], allLines: Line[]): Network {
  const nodes = indexBy(allNodes, ({ id }) => id);
  const lines = [...indexBy(allLines, ({ id }) => id).values()].filter(
    ({ source, target }) => nodes.has(source) && nodes.has(target),
  );

  const upstream = new Map<string, string[]>();
  const downstream = new Map<string, string[]>();
  for (const { kind, source, target } of lines) {
    if (kind === 'side-channel') continue;
    append(upstream, target, source);
    append(downstream, source, target);
  }
  return { nodes, lines, upstream, downstream };
}

export function nodesOf({ nodes }: Network, ids: Iterable<string>): NetworkNode[] {
  return [...ids].map((id) => nodes.get(id)).filter(isPresent);
}

/** The steps from `start` to all that it reaches, nearest first, without `start` itself. `parts` are no step away. */
export function walk(
  neighbours: Neighbours,
  start: string,
  parts: readonly string[] = [],
): Map<string, number> {
  const steps = new Map([start, ...parts].map((id) => [id, 0]));
  // A map's iterator also visits what is added meanwhile, so the map is its own queue.
  for (const [id, distance] of steps) {
    for (const next of neighbours.get(id) ?? []) if (!steps.has(next)) steps.set(next, distance + 1);
  }
  steps.delete(start);
  return steps;
}

/** A walk to one side. That from a project's box starts at its jobs, and a folder is fed by what is written in it. */
export function reach(network: Network, id: string, side: Side): Map<string, number> {
  const { members, datasets } = network.lineage ?? {};
  const written = side === 'upstream' ? datasets?.get(id)?.writtenAs : undefined;
  return walk(network[side], id, members?.get(id) ?? written?.map(({ name }) => nodeId('dataset', name)));
}
