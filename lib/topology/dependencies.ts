import { append, compareText } from '../collections';
import type { Edge } from '../shapes/buses';

type Link = Pick<Edge, 'project_id' | 'bus' | 'direction'>;

const PROJECT = 'p:';
const BUS = 'b:';

/** Who feeds whom. Buses stay nodes of their own, so the graph grows with the edges, not with writers × readers. */
export class Dependencies {
  private readonly forward = new Map<string, string[]>();
  private readonly backward = new Map<string, string[]>();

  constructor(edges: readonly Link[]) {
    for (const { project_id, bus, direction } of edges) {
      if (direction === 'write') this.link(PROJECT + project_id, BUS + bus);
      else this.link(BUS + bus, PROJECT + project_id);
    }
  }

  /** The projects that depend on it, transitively, without itself. */
  downstream(id: string, kind: 'project' | 'bus' = 'project'): string[] {
    return walk(this.forward, (kind === 'bus' ? BUS : PROJECT) + id);
  }

  upstream(id: string, kind: 'project' | 'bus' = 'project'): string[] {
    return walk(this.backward, (kind === 'bus' ? BUS : PROJECT) + id);
  }

  private link(from: string, to: string): void {
    append(this.forward, from, to);
    append(this.backward, to, from);
  }
}

function walk(links: Map<string, string[]>, start: string): string[] {
  const seen = new Set([start]);
  // A set's iterator also visits what is added on the way.
  for (const node of seen) for (const next of links.get(node) ?? []) seen.add(next);
  seen.delete(start);
  return [...seen]
    .flatMap((node) => (node.startsWith(PROJECT) ? node.slice(PROJECT.length) : []))
    .sort(compareText);
}
