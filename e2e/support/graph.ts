import type { Page } from '@playwright/test';
import type { Core } from 'cytoscape';

interface DrawnNode {
  id: string;
  label: string;
  classes: string[];
  x: number;
  y: number;
  height: number;
}

export const CANVAS = { name: /^Projects and buses/ };

// A canvas has no elements to query, but cytoscape leaves itself on its container.
export function drawnNodes(page: Page): Promise<DrawnNode[]> {
  return page.getByRole('img', CANVAS).evaluate((container: HTMLElement & { _cyreg?: { cy: Core } }) =>
    (container._cyreg?.cy.nodes().toArray() ?? []).map((node) => ({
      id: node.id(),
      label: node.data('label'),
      classes: node.classes(),
      ...node.renderedPosition(),
      height: node.renderedHeight(),
    })),
  );
}

export async function idsWith(page: Page, name: string): Promise<string[]> {
  return (await drawnNodes(page))
    .filter(({ classes }) => classes.includes(name))
    .map(({ id }) => id)
    .sort();
}
