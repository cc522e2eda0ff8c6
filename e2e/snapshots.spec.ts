import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { drawnNodes } from './support/graph';
import { portfolio } from './support/portfolios';
import { card, expect, expectSound, test } from './support/test';

function registry(...rows: string[]): string {
  return ['project_id,reads_buses,writes_buses,aliases', ...rows, ''].join('\n');
}

test('two snapshots are compared on one graph', async ({ page, serve }) => {
  const { url, folder } = await serve({
    'projects.csv': registry(
      'source,,event_bus,',
      'middle,event_bus,chunk_bus,',
      'sink,chunk_bus,,',
      'retired,,,',
    ),
  });
  await page.goto(`${url}/snapshots`);
  await expect(card(page, 'History')).toContainText('The first');
  await writeFile(
    join(folder, 'projects.csv'),
    registry('origin,,event_bus,source', 'middle,,chunk_bus,', 'sink,chunk_bus,,', 'fresh,event_bus,,'),
  );
  await page.getByRole('link', { name: 'What changed' }).click();

  await expect(card(page, 'Changes').getByRole('listitem')).toContainText([
    'Project fresh is new',
    'Project retired is gone',
    'Project source is renamed to origin',
    'middle no longer declares that it reads event_bus',
  ]);
  await expect(card(page, 'Changes')).toContainText('Affected downstream: sink');
  const labels = async (): Promise<string[]> => (await drawnNodes(page)).map(({ label }) => label);
  await expect
    .poll(labels)
    .toEqual(
      expect.arrayContaining(['fresh\nAdded', 'retired\nRemoved', 'origin\nWas source', 'sink\nAffected']),
    );
  await expectSound(page);

  await card(page, 'History')
    .getByRole('row', { name: /The first/ })
    .getByRole('link')
    .click();
  await expect.poll(labels).toContain('source');
  await page.getByLabel('Show a date').fill('2999-01-01');
  await expect.poll(labels).toContain('origin');
});

test.describe('the exported page', () => {
  test.use({ expectedErrors: /ERR_CONNECTION|ERR_EMPTY_RESPONSE/ });

  test('works from a file with the server stopped, and names stay text', async ({ page, serve }, info) => {
    const markup = '</script><b>bold</b>&amp;';
    const server = await serve(
      portfolio(
        [
          [markup, '', 'event_bus'],
          ['reader', 'event_bus', ''],
          ['apart', '', 'chunk_bus'],
        ],
        [],
      ),
    );
    await page.goto(`${server.url}/snapshots`);
    const links = page.getByRole('group', { name: 'Download this snapshot' }).getByRole('link');
    await expect(links).toHaveText(['JSON', 'DOT', 'Mermaid', 'CSV', 'SVG', 'HTML']);
    const download = page.waitForEvent('download');
    await links.last().click();
    const file = info.outputPath('topology.html');
    await (await download).saveAs(file);
    await server.stop();

    await page.goto(pathToFileURL(file).href);
    await expect(page.getByRole('rowheader', { name: markup })).toBeVisible();
    await expect(page.locator('b')).toHaveCount(0);
    await page.locator('.node', { hasText: 'reader' }).click();
    await expect(page.locator('.node:not(.dim) text')).toHaveText([markup, 'reader', 'event_bus']);
  });
});
