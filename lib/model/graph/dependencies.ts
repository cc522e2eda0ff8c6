import { compareText } from '../../base/core/collections';
import type { Edge } from '../shapes/buses';
import { Digraph, type Direction } from './digraph';

type Link = Pick<Edge, 'project_id' | 'bus' | 'direction'>;

/** A dependency that goes through no bus. */
export interface Direct {
  project_id: string;
  depends_on: string;
}

/** A strongly connected component. Most are a single project or a single bus. */
export interface Component {
  projects: string[];
  buses: string[];
  /** The incoming edges, each with its bus and the project that it enters. */
  feeds: { from: Component; bus: string | null; project: string | null }[];
}

export type Reach = (kind: 'project' | 'bus', id: string) => boolean;

const PROJECT = 'p:';
const BUS = 'b:';

/**
 * The directed graph of data flow. Buses are nodes too, so the graph's size is linear in the edges, not writers ×
 * readers.
 */
export class Dependencies {
  private readonly graph = new Digraph();

  /** `alone` adds projects that may have no edge. */
  constructor(edges: readonly Link[], direct: readonly Direct[], alone: Iterable<string> = []) {
    for (const project of alone) this.graph.add(PROJECT + project);
    for (const { project_id, depends_on } of direct)
      this.graph.link(PROJECT + depends_on, PROJECT + project_id);
    for (const { project_id, bus, direction } of edges) {
      if (direction === 'write') this.graph.link(PROJECT + project_id, BUS + bus);
      else this.graph.link(BUS + bus, PROJECT + project_id);
    }
  }

  /** The projects that depend on this node, transitively, excluding the node itself. */
  downstream(id: string, kind: 'project' | 'bus' = 'project'): string[] {
    return this.projectsFrom(id, kind, 'downstream');
  }

  upstream(id: string, kind: 'project' | 'bus' = 'project'): string[] {
    return this.projectsFrom(id, kind, 'upstream');
  }

  /** Returns a test for whether a node is downstream of the project. The graph is walked once, on the first call. */
  reach(project: string): Reach {
    const start = PROJECT + project;
    let nodes: Set<string> | undefined;
    return (kind, id) => {
      const node = (kind === 'bus' ? BUS : PROJECT) + id;
      return node !== start && (nodes ??= this.graph.walk([start], 'downstream')).has(node);
    };
  }

  /** Each set of two or more projects that feed each other. */
  cycles(): string[][] {
    const cycles = this.condensed().flatMap(({ projects }) => (projects.length > 1 ? [projects] : []));
    return cycles.sort((a, b) => compareText(a[0] ?? '', b[0] ?? ''));
  }

  /** Each project's position in topological order: a project ranks below those that it feeds. */
  ranks(): Map<string, number> {
    return new Map(
      this.condensed()
        .flatMap(({ projects }) => projects)
        .map((project, rank) => [project, rank]),
    );
  }

  /** The strongly connected components in topological order. */
  condensed(): Component[] {
    const placed = new Map<string, Component>();
    return this.graph.components().map((nodes) => {
      const feeds = nodes.flatMap((node) =>
        this.graph.neighbours(node, 'upstream').flatMap((source) => {
          const from = placed.get(source);
          return from
            ? [
                {
                  from,
                  bus: idsWithPrefix(BUS, [source, node])[0] ?? null,
                  project: idsWithPrefix(PROJECT, [node])[0] ?? null,
                },
              ]
            : [];
        }),
      );
      const component = { projects: idsWithPrefix(PROJECT, nodes), buses: idsWithPrefix(BUS, nodes), feeds };
      for (const node of nodes) placed.set(node, component);
      return component;
    });
  }

  private projectsFrom(id: string, kind: 'project' | 'bus', direction: Direction): string[] {
    const reached = this.graph.walk([(kind === 'bus' ? BUS : PROJECT) + id], direction);
    return idsWithPrefix(PROJECT, [...reached].slice(1));
  }
}

function idsWithPrefix(prefix: string, nodes: readonly string[]): string[] {
  return nodes
    .filter((node) => node.startsWith(prefix))
    .map((node) => node.slice(prefix.length))
    .sort(compareText);
}
