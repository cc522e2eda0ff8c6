import { maxOf, unique } from '@/lib/base/core/collections';
import type { ElementDefinition } from 'cytoscape';
import type { Depth } from '../url/search-params';
import { clusterData, nodeData } from './elements';
import { byUrgency, urgencyOf } from './health';
import { jobPicture, type Picture } from './job-picture';
import {
  nodesOf,
  reach,
  SIDES,
  type Line,
  type LineageIndex,
  type Network,
  type NetworkNode,
} from './network';

/** A graph of more is shown a neighbourhood at a time. */
const MOST_NODES = 150;
/** A neighbourhood is drawn anew at each click, which must not hold the page up. */
export const MOST_NEIGHBOURS = 100;

export interface GraphView {
  elements: ElementDefinition[];
  /** The node whose neighbourhood is shown, or `null` for the whole graph. */
  centre: NetworkNode | null;
  depth: Depth;
  /** In the graph of jobs, these two count only jobs. */
  shown: number;
  hidden: number;
  /** Jobs without a link that are not drawn, those in trouble first. */
  unlinked: NetworkNode[];
}

/** Where one looks first: the best connected of the failing or changed projects or jobs, or else of those in trouble. */
function defaultCentre(network: Network, ids: readonly string[]): NetworkNode | null {
  const { nodes, lines, upstream, downstream, lineage } = network;
  const rewired = new Set(
    lines
      .filter(({ change = 'same' }) => change !== 'same')
      .flatMap(({ source, target }) => [source, target]),
  );
  const rank = ({ id, kind, health, change }: NetworkNode): number => {
    const trouble = change || rewired.has(id) ? 2 : urgencyOf(health);
    // A dataset that leads no further connects nothing.
    const degree = [upstream, downstream].flatMap((side) =>
      (side.get(id) ?? []).filter((next) => !lineage || side.has(next)),
    ).length;
    return kind === 'bus' ? -1 : trouble * nodes.size * 2 + degree;
  };
  const candidates = nodesOf(network, ids);
  const ranks = candidates.map(rank);
  return candidates[ranks.indexOf(maxOf(ranks) ?? 0)] ?? null;
}

function sideChannelPartners({ lines }: Network, id: string): string[] {
  return lines
    .filter(({ kind, source, target }) => kind === 'side-channel' && (source === id || target === id))
    .map(({ source, target }) => (source === id ? target : source));
}

/** The nearest first. */
function neighbourhood(network: Network, centre: NetworkNode, depth: Depth): string[] {
  // Depth counts projects or jobs, and a bus or a dataset lies between each two.
  const isData = centre.kind === 'bus' || centre.kind === 'dataset';
  const limit = depth === 'all' ? Infinity : 2 * Number(depth) - (isData ? 1 : 0);
  const urgency = (id: string): number => urgencyOf(network.nodes.get(id)?.health);
  // When not all fit, the two sides take turns, each with its nearest first and of those the ones in trouble.
  const near = SIDES.flatMap((side) =>
    [...reach(network, centre.id, side)]
      .filter(([id, steps]) => steps <= limit && !network.lineage?.datasets.has(id))
      .sort(([a, stepsToA], [b, stepsToB]) => stepsToA - stepsToB || urgency(b) - urgency(a))
      .map(([id], turn) => ({ id, turn })),
  )
    .sort((a, b) => a.turn - b.turn)
    .map(({ id }) => id);
  return unique([centre.id, ...sideChannelPartners(network, centre.id), ...near]);
}

/** Which nodes and lines lie on a path through the selected node. */
function lighting(
  network: Network,
  selected: string,
): { node: (id: string) => boolean; line: (line: Line) => boolean } {
  const sides = SIDES.map((side) => new Set([selected, ...reach(network, selected, side).keys()]));
  const partners = new Set(sideChannelPartners(network, selected));
  const isLit = (id: string): boolean => partners.has(id) || sides.some((side) => side.has(id));
  return {
    node: (id) => isLit(id) || (network.lineage?.members.get(id) ?? []).some(isLit),
    line: ({ kind, source, target }) =>
      kind === 'side-channel'
        ? source === selected || target === selected
        : sides.some((side) => side.has(source) && side.has(target)),
  };
}

/** Jobs without a link stay out of the picture, unless the selection, or the whole graph, has no others. */
function withoutUnlinked({ jobs, linked }: LineageIndex, ids: readonly string[]): string[] {
  const all = ids.filter((id) => jobs.has(id));
  return all.some((id) => linked.has(id)) ? all.filter((id) => linked.has(id)) : all;
}

function busPicture({ nodes, lines }: Network, ids: ReadonlySet<string>): Picture {
  return {
    nodes: [...nodes.values()].filter(({ id }) => ids.has(id)),
    lines: lines.filter(({ source, target }) => ids.has(source) && ids.has(target)),
  };
}

export function viewOf(
  network: Network,
  selectedId: string,
  chosenDepth: Depth | null,
  withDatasets = false,
): GraphView {
  const { lineage } = network;
  const selected = network.nodes.get(selectedId);
  const drawable = (ids: string[]): string[] => (lineage ? withoutUnlinked(lineage, ids) : ids);
  // Without any link there is no neighbourhood to show, and the jobs in trouble come first.
  const all =
    lineage?.linked.size === 0
      ? nodesOf(network, lineage.jobs.keys())
          .sort(byUrgency)
          .slice(0, MOST_NODES)
          .map(({ id }) => id)
      : drawable([...network.nodes.keys()]);
  const crowded = all.length > MOST_NODES;
  // A bus brings all its other projects along, and a dataset seldom does, so jobs are followed further.
  const depth = chosenDepth ?? (!crowded ? 'all' : lineage ? '3' : '1');
  const most = crowded ? MOST_NEIGHBOURS : MOST_NODES;
  // An arbitrary part of a large project's jobs would look like many short chains, so one job stands for the project.
  const members = drawable([...(lineage?.members.get(selectedId) ?? [])]);
  const wanted = members.length > most ? defaultCentre(network, members) : selected;
  const centre = crowded || depth !== 'all' ? (wanted ?? defaultCentre(network, all)) : null;
  const focus = centre ?? selected;
  const near = focus ? drawable(neighbourhood(network, focus, depth)) : [];
  const ids = new Set([...(centre ? [] : all), ...near.slice(0, most)]);

  const picture = lineage
    ? jobPicture(network, lineage, ids, selectedId, withDatasets)
    : busPicture(network, ids);
  const lit = selected && lighting(network, selected.id);
  const light = (on: boolean | undefined): string => (on === undefined ? '' : on ? 'lit' : 'dim');
  const nodes = picture.nodes.map((node): ElementDefinition => ({
    group: 'nodes',
    data: lineage?.members.has(node.id) ? clusterData(node) : nodeData(node),
    classes: node.id === focus?.id ? 'chosen' : light(lit?.node(node.id)),
    // A drag on a box moves the view, and no job can be dragged out of its box.
    pannable: lineage !== undefined,
  }));
  const lines = picture.lines.map((line): ElementDefinition => ({
    group: 'edges',
    data: { id: line.id, source: line.source, target: line.target, look: line.change ?? line.kind },
    classes: light(lit?.line(line)),
  }));
  const unlinked = [...network.nodes.values()]
    .filter(({ id, kind }) => kind === 'job' && !lineage?.linked.has(id) && !ids.has(id))
    .sort(byUrgency);
  return {
    elements: [...nodes, ...lines],
    centre,
    depth,
    shown: ids.size,
    hidden: (lineage?.jobs ?? network.nodes).size - ids.size,
    unlinked,
  };
}
