import type { Page } from '@playwright/test';
import type { Core } from 'cytoscape';

interface DrawnNode {
  id: string;
  label: string;
  classes: string[];
  x: number;
  y: number;
  width: number;
  height: number;
}

export const CANVAS = { name: /^(Projects and buses|Jobs and datasets)/ };

// A canvas has no elements to query, but cytoscape leaves itself on its container.
export function drawnNodes(page: Page): Promise<DrawnNode[]> {
  return page.getByRole('img', CANVAS).evaluate((container: HTMLElement & { _cyreg?: { cy: Core } }) =>
    (container._cyreg?.cy.nodes().toArray() ?? []).map((node) => ({
      id: node.id(),
      label: node.data('label'),
      classes: node.classes(),
      ...node.renderedPosition(),
      width: node.renderedWidth(),
      height: node.renderedHeight(),
    })),
  );
}

export function drawnLines(page: Page): Promise<string[]> {
  return page
    .getByRole('img', CANVAS)
    .evaluate((container: HTMLElement & { _cyreg?: { cy: Core } }) =>
      (container._cyreg?.cy.edges().toArray() ?? [])
        .map((edge) => `${edge.source().id()} > ${edge.target().id()}`)
        .sort(),
    );
}

export async function idsWith(page: Page, name: string): Promise<string[]> {
  return (await drawnNodes(page))
    .filter(({ classes }) => classes.includes(name))
    .map(({ id }) => id)
    .sort();
}

/** For each line that leads back, the ids of the other nodes that it passes behind. */
export function behindBackLines(page: Page): Promise<string[][]> {
  return page.getByRole('img', CANVAS).evaluate((container: HTMLElement & { _cyreg?: { cy: Core } }) =>
    (container._cyreg?.cy.edges().toArray() ?? [])
      .filter((edge) => edge.target().position('x') < edge.source().position('x'))
      .map((edge) => {
        const corners = [edge.sourceEndpoint(), ...edge.segmentPoints(), edge.targetEndpoint()];
        const points = corners.flatMap((from, index) => {
          const to = corners[index + 1] ?? from;
          return Array.from({ length: 100 }, (_, step) => ({
            x: from.x + ((to.x - from.x) * step) / 100,
            y: from.y + ((to.y - from.y) * step) / 100,
          }));
        });
        return edge
          .cy()
          .nodes()
          .difference(edge.connectedNodes())
          .nodes()
          .filter((node) => {
            const centre = node.position();
            return points.some(
              ({ x, y }) =>
                Math.abs(x - centre.x) < node.width() / 2 && Math.abs(y - centre.y) < node.height() / 2,
            );
          })
          .map((node) => node.id());
      }),
  );
}
