import { Digraph } from '../../model/graph/digraph';

/**
 * Sorts things so that each follows those that it is made from. `oldestFirst` decides the order inside a cycle, and
 * among things that do not depend on each other. `links` may pass through other nodes.
 */
export function inRedoOrder<T>(
  oldestFirst: readonly T[],
  nodeOf: (thing: T) => string,
  links: Iterable<readonly [from: string, to: string]>,
): T[] {
  const graph = new Digraph();
  for (const [from, to] of links) graph.link(from, to);
  const positions = new Map(oldestFirst.map((thing, position) => [nodeOf(thing), position]));
  return graph
    .components([...positions.keys()])
    .flatMap((nodes) => nodes.flatMap((node) => positions.get(node) ?? []).sort((a, b) => a - b))
    .map((position) => oldestFirst[position] as T);
}
