import { behindBackLines, CANVAS, drawnLines, drawnNodes, idsWith } from './support/graph';
import { crowded, portfolio } from './support/portfolios';
import { card, expect, test } from './support/test';

test('a click lights up upstream and downstream, and opens the drawer', async ({ page, site }) => {
  await page.goto(`${site}/graph`);
  await expect.poll(() => drawnNodes(page)).not.toEqual([]);
  const embedder = (await drawnNodes(page)).find(({ id }) => id === 'project:embedder');
  await page.getByRole('img', CANVAS).click({ position: { x: embedder?.x ?? 0, y: embedder?.y ?? 0 } });

  await expect(card(page, 'Upstream').getByRole('listitem')).toHaveText([/chunk_bus/, /chunker/]);
  await expect(card(page, 'Downstream').getByRole('listitem')).toHaveText([/cluster_bus/, /reporter/]);
  expect(await idsWith(page, 'lit')).toEqual([
    'bus:chunk_bus',
    'bus:cluster_bus',
    'project:chunker',
    'project:reporter',
  ]);
  expect(await idsWith(page, 'dim')).toContain('project:rogue');

  const download = page.waitForEvent('download');
  await page.getByRole('button', { name: 'Download PNG' }).click();
  expect((await download).suggestedFilename()).toBe('busmatrix-graph.png');
  const drawing = page.waitForEvent('download');
  await page.getByRole('link', { name: 'Download SVG' }).click();
  expect((await drawing).suggestedFilename()).toMatch(/^topology-\w+\.svg$/);

  await page.goBack();
  await expect(page.getByRole('complementary', { name: 'Selection' })).toBeHidden();
  await expect.poll(() => idsWith(page, 'dim')).toEqual([]);
});

test('200 projects open readable on a neighbourhood, and the keyboard reaches the rest', async ({
  page,
  serve,
}) => {
  const { url } = await serve(crowded());
  await page.goto(`${url}/graph`);
  await expect(page.getByText('Around project-77: 43 nodes shown, 167 hidden')).toBeVisible();
  await expect.poll(() => idsWith(page, 'chosen')).toEqual(['project:project-77']);
  expect(Math.min(...(await drawnNodes(page)).map(({ height }) => height))).toBeGreaterThan(18);

  const field = page.getByRole('combobox', { name: 'Find a project or bus' });
  const option = page.getByRole('option', { selected: true });
  await field.press('ArrowDown');
  await expect(option).toHaveText('project-77Failing');
  await field.press('Escape');
  await expect(option).toBeHidden();
  await page.keyboard.type('project-123');
  await expect(option).toContainText('project-123');
  await field.press('Enter');
  await expect(page.getByRole('complementary', { name: 'Selection' })).toBeFocused();
  await expect.poll(() => idsWith(page, 'chosen')).toEqual(['project:project-123']);
  await page.getByRole('group', { name: 'Depth' }).getByRole('button', { name: '2' }).click();
  await expect(page.getByText('Around project-123: 85 nodes shown')).toBeVisible();

  const left = async (): Promise<number> => Math.round((await drawnNodes(page))[0]?.x ?? 0);
  const before = await left();
  for (let stop = 0; stop < 3; stop++) await page.keyboard.press('Tab');
  await page.keyboard.press('ArrowLeft');
  expect(await left()).toBe(before + 80);

  await page.getByRole('button', { name: 'Close' }).press('Escape');
  await expect(page.getByRole('complementary', { name: 'Selection' })).toBeHidden();
  await expect(field).toBeFocused();
});

test("the demo's chains stand side by side, in as many columns as the longest has nodes", async ({
  page,
  demo,
}) => {
  await page.goto(`${demo}/graph`);
  await expect.poll(() => drawnLines(page)).not.toEqual([]);
  const linked = (await drawnLines(page)).flatMap((line) => line.split(' > '));
  const columns = (await drawnNodes(page)).filter(({ id }) => linked.includes(id)).map(({ x }) => x);
  expect(new Set(columns).size).toBe(10);
  // A node of one line is 37 px high at a label's full 14 px.
  expect(Math.min(...(await drawnNodes(page)).map(({ height }) => (14 * height) / 37))).toBeGreaterThan(10);
});

test('a project that missed its run is not shown as healthy', async ({ page, demo }) => {
  await page.goto(`${demo}/graph?node=project:site_publisher`);
  await expect(page.getByText('Project Missed')).toBeVisible();
});

test('nodes without lines sit below the rest, and no backward line passes behind a node', async ({
  page,
  serve,
}) => {
  const { url } = await serve(
    portfolio(
      [
        ['alone', '', ''],
        ['kb', 'chunk_bus|digest_bus', 'chunk_bus|summary_bus'],
        ['loader-with-a-long-name', '', 'chunk_bus'],
        ['lonely', '', ''],
        ['mailer', 'summary_bus', 'digest_bus'],
        ['search', 'chunk_bus', ''],
      ],
      [],
    ),
  );
  await page.goto(`${url}/graph`);
  await expect.poll(() => behindBackLines(page)).toEqual([[], []]);
  const nodes = await drawnNodes(page);
  const loose = nodes.filter(({ id }) => ['project:alone', 'project:lonely'].includes(id));
  const bottom = Math.max(
    ...nodes.filter((node) => !loose.includes(node)).map(({ y, height }) => y + height),
  );
  expect(loose.map(({ y }) => y > bottom)).toEqual([true, true]);
});
