import { append, compareText } from '../../base/core/collections';

export type Direction = 'downstream' | 'upstream';

/** A directed graph of named nodes. Every walk is iterative and safe on cycles. */
export class Digraph {
  private readonly links: Record<Direction, Map<string, string[]>> = {
    downstream: new Map(),
    upstream: new Map(),
  };

  /** For a node that may have no link. */
  add(node: string): void {
    if (!this.links.downstream.has(node)) this.links.downstream.set(node, []);
  }

  link(from: string, to: string): void {
    append(this.links.downstream, from, to);
    append(this.links.upstream, to, from);
  }

  neighbours(node: string, direction: Direction): readonly string[] {
    return this.links[direction].get(node) ?? [];
  }

  /** The starts, then the nodes that they lead to, nearest first. */
  walk(starts: Iterable<string>, direction: Direction, mayEnter?: (node: string) => boolean): Set<string> {
    const seen = new Set(starts);
    // A set's iterator also visits what is added on the way.
    for (const node of seen)
      for (const next of this.neighbours(node, direction))
        if (!seen.has(next) && (mayEnter?.(next) ?? true)) seen.add(next);
    return seen;
  }

  /**
   * The strongly connected components in topological order (Kosaraju's algorithm). Within one, the nodes are in the
   * order in which the cycle is entered. With `starts`, only what they lead to, without the links back into `closed`.
   */
  components(starts?: readonly string[], closed: ReadonlySet<string> = new Set()): string[][] {
    const order = this.reversePostorder(
      starts ?? [...this.links.downstream.keys()].sort(compareText),
      closed,
    );
    const unplaced = new Map(order.map((node, position) => [node, position]));
    const components: string[][] = [];
    for (const start of order) {
      if (!unplaced.has(start)) continue;
      const mayEnter = (node: string): boolean => unplaced.has(node) && !closed.has(node);
      const nodes = closed.has(start) ? [start] : [...this.walk([start], 'upstream', mayEnter)];
      components.push(nodes.sort((a, b) => (unplaced.get(a) ?? 0) - (unplaced.get(b) ?? 0)));
      for (const node of nodes) unplaced.delete(node);
    }
    return components;
  }

  private reversePostorder(starts: readonly string[], closed: ReadonlySet<string>): string[] {
    const finished: string[] = [];
    const visited = new Set<string>();
    const stack = starts.map((node) => ({ node, isDone: false }));
    for (let top = stack.pop(); top; top = stack.pop()) {
      if (top.isDone) finished.push(top.node);
      else if (!visited.has(top.node)) {
        visited.add(top.node);
        stack.push({ node: top.node, isDone: true });
        for (const node of this.neighbours(top.node, 'downstream'))
          if (!closed.has(node)) stack.push({ node, isDone: false });
      }
    }
    return finished.reverse();
  }
}
