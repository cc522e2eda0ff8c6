import AxeBuilder from '@axe-core/playwright';
import { expect, test as base, type Locator, type Page } from '@playwright/test';
import { workshop } from './portfolios';
import { startServer, type Files, type Server } from './server';

interface TestFixtures {
  /** Starts a server for this test alone. */
  serve: (files: Files) => Promise<Server>;
  /** Console errors that the test causes on purpose. Any other fails it. */
  expectedErrors: RegExp | null;
  cleanConsole: void;
}

export const test = base.extend<TestFixtures, { site: string; demo: string }>({
  // The address of the workshop portfolio. Tests share it, so none may change it.
  site: [
    async ({}, provide) => {
      const server = await startServer(workshop());
      await provide(server.url);
      await server.stop();
    },
    { scope: 'worker' },
  ],

  // The address of the sample portfolio, shared in the same way.
  demo: [
    async ({}, provide) => {
      const server = await startServer('demo');
      await provide(server.url);
      await server.stop();
    },
    { scope: 'worker', timeout: 90_000 },
  ],

  serve: async ({ page }, provide) => {
    const servers: Server[] = [];
    await provide(async (files) => {
      const server = await startServer(files);
      servers.push(server);
      return server;
    });
    // Or its polling would log errors against the stopped server.
    await page.goto('about:blank');
    await Promise.all(servers.map((server) => server.stop()));
  },

  expectedErrors: [null, { option: true }],

  cleanConsole: [
    async ({ page, expectedErrors }, provide) => {
      const errors: string[] = [];
      page.on('pageerror', (error) => errors.push(error.message));
      page.on('console', (message) => {
        // Cytoscape only warns when it leaves a line out of the graph.
        if (message.type() === 'error' || message.text().includes('impossible to draw'))
          errors.push(message.text());
      });
      page.on('request', (request) => {
        const { protocol, hostname } = new URL(request.url());
        const local = !protocol.startsWith('http') || ['127.0.0.1', 'localhost'].includes(hostname);
        if (!local) errors.push(`Loaded from another host: ${request.url()}`);
      });
      await provide();
      expect(errors.filter((error) => !expectedErrors?.test(error))).toEqual([]);
    },
    { auto: true },
  ],
});

export { expect };

export function card(page: Page, title: string): Locator {
  return page.getByRole('region', { name: title, exact: true });
}

export function runLinks(page: Page): Locator {
  return page.getByRole('table', { name: 'Runs' }).locator('a[href*="/runs/"]');
}

export async function openRun(page: Page, site: string, runId: string): Promise<void> {
  await page.goto(`${site}/buses/run_records?run_id=${encodeURIComponent(runId)}`);
  await runLinks(page).click();
  await expect(page.getByRole('heading', { level: 1 })).toHaveText(runId);
}

/** Once loaded, the screen has no axe violation and does not scroll sideways. */
export async function expectSound(page: Page): Promise<void> {
  await expect(page.getByRole('heading', { level: 1 })).toBeVisible();
  await expect(page.getByRole('status', { name: 'Loading' })).toHaveCount(0);
  await expect(page.getByRole('main').getByRole('alert')).toHaveCount(0);
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
  const broken = violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
  expect.soft(broken, page.url()).toEqual([]);
  const overflow = await page.evaluate(
    () => document.documentElement.scrollWidth - document.documentElement.clientWidth,
  );
  expect.soft(overflow, page.url()).toBeLessThanOrEqual(0);
}
