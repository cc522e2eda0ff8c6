import { append, compareText } from '../collections';
import type { Edge } from '../shapes/buses';

type Link = Pick<Edge, 'project_id' | 'bus' | 'direction'>;

/** A dependency that goes through no bus. */
export interface Direct {
  project_id: string;
  depends_on: string;
}

const PROJECT = 'p:';
const BUS = 'b:';

/** Who feeds whom. Buses stay nodes of their own, so the graph grows with the edges, not with writers × readers. */
export class Dependencies {
  private readonly forward = new Map<string, string[]>();
  private readonly backward = new Map<string, string[]>();

  constructor(edges: readonly Link[], direct: readonly Direct[]) {
    for (const { project_id, depends_on } of direct) this.link(PROJECT + depends_on, PROJECT + project_id);
    for (const { project_id, bus, direction } of edges) {
      if (direction === 'write') this.link(PROJECT + project_id, BUS + bus);
      else this.link(BUS + bus, PROJECT + project_id);
    }
  }

  /** The projects that depend on it, transitively, without itself. */
  downstream(id: string, kind: 'project' | 'bus' = 'project'): string[] {
    return reached(this.forward, (kind === 'bus' ? BUS : PROJECT) + id);
  }

  upstream(id: string, kind: 'project' | 'bus' = 'project'): string[] {
    return reached(this.backward, (kind === 'bus' ? BUS : PROJECT) + id);
  }

  /** Each set of two or more projects that feed each other. */
  cycles(): string[][] {
    return this.components()
      .map(projectsOf)
      .filter((projects) => projects.length > 1)
      .sort((a, b) => compareText(a[0] ?? '', b[0] ?? ''));
  }

  /** The strongly connected components, each before those that it feeds (Kosaraju, without recursion). */
  private components(): string[][] {
    const finished: string[] = [];
    const visited = new Set<string>();
    const stack = [...this.forward.keys()].sort(compareText).map((node) => ({ node, isDone: false }));
    for (let top = stack.pop(); top; top = stack.pop()) {
      if (top.isDone) finished.push(top.node);
      else if (!visited.has(top.node)) {
        visited.add(top.node);
        stack.push({ node: top.node, isDone: true });
        for (const node of this.forward.get(top.node) ?? []) stack.push({ node, isDone: false });
      }
    }
    const placed = new Set<string>();
    return finished.reverse().flatMap((start) => {
      if (placed.has(start)) return [];
      const component = [...walk(this.backward, start, placed)];
      for (const node of component) placed.add(node);
      return [component];
    });
  }

  private link(from: string, to: string): void {
    append(this.forward, from, to);
    append(this.backward, to, from);
  }
}

function walk(links: Map<string, string[]>, start: string, closed?: ReadonlySet<string>): Set<string> {
  const seen = new Set([start]);
  // A set's iterator also visits what is added on the way.
  for (const node of seen) for (const next of links.get(node) ?? []) if (!closed?.has(next)) seen.add(next);
  return seen;
}

function reached(links: Map<string, string[]>, start: string): string[] {
  return projectsOf([...walk(links, start)].slice(1));
}

function projectsOf(nodes: readonly string[]): string[] {
  return nodes
    .flatMap((node) => (node.startsWith(PROJECT) ? node.slice(PROJECT.length) : []))
    .sort(compareText);
}
