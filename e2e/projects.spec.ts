import { portfolio, record } from './support/portfolios';
import { card, expect, runLinks, test } from './support/test';

test('a project shows its buses, admission, neighbours and runs', async ({ page, site }) => {
  await page.goto(`${site}/projects`);
  await expect(page.locator('tbody td:first-child')).toContainText([
    'embedderFailing',
    'noisyFailing',
    /^rogue\d rule error/,
    'chunker',
  ]);
  await page.getByRole('link', { name: 'embedder' }).click();
  await expect(card(page, 'Declared against observed').getByRole('row')).toContainText([
    /Reads chunk_busDeclared and used/,
    /Writes cluster_bus/,
  ]);
  await expect(card(page, 'Admission')).toContainText('Set smoke_test in the registry');
  await expect(card(page, 'Neighbours')).toContainText(/Upstreamchunker.*Downstreamreporter/);
  await expect(card(page, 'Why it has stopped')).toContainText('The model refused');
  await expect(runLinks(page)).toHaveText(['embed-broken', 'embed-fine']);
});

test('the matrix marks drift, and a mark leads to its runs', async ({ page, site }) => {
  await page.goto(`${site}/matrix`);
  await expect(page.getByRole('link', { name: /^chunker writes chunk_bus/ })).toHaveText('W');
  await page.getByRole('button', { name: /With drift/ }).click();
  await expect(page.getByRole('rowheader', { name: 'chunker' })).toBeHidden();
  await expect(page.getByRole('link', { name: /^reporter reads cluster_bus: declared only/ })).toHaveText(
    'R?',
  );
  const undeclared = page.getByRole('link', { name: /^rogue writes ledger_bus: undeclared/ });
  await expect(undeclared).toHaveText('W!');
  await undeclared.click();
  await expect(runLinks(page)).toHaveText(['rogue-1']);
});

test('6,000 projects are paged and searched, and an unregistered one is named', async ({ page, serve }) => {
  const files = portfolio(
    Array.from({ length: 6000 }, (_, n) => [`p-${n}`, 'event_bus', '']),
    [record('stranger', 'unasked', 5)],
  );
  const { url } = await serve(files);
  const rows = page.locator('tbody tr');
  for (const path of ['/matrix', '/projects']) {
    await page.goto(url + path);
    await expect(rows).toHaveCount(50);
    await page.getByRole('button', { name: 'Next' }).click();
    await expect(page.getByText(/6,00\d projects, page 2 of/)).toBeVisible();
    await page.getByRole('searchbox').fill('P-5999');
    await expect(rows).toHaveText([/p-5999/]);
    await expect(page).toHaveURL(`${url}${path}?search=P-5999`);
  }
  await page.getByRole('link', { name: 'stranger' }).click();
  await expect(page.getByText('It has runs and no row in the registry')).toBeVisible();
  await expect(runLinks(page)).toHaveText(['unasked']);
});

test('a long run id takes one line at any width, and keeps its end', async ({ page, serve }) => {
  const id = '0f8fad5b-d9cb-469f-a165-70867728950e';
  const { url } = await serve(portfolio([['p', '', '']], [record('p', id, 5)]));
  await page.goto(`${url}/projects/p`);
  for (const width of [1360, 1024, 390]) {
    await page.setViewportSize({ width, height: 850 });
    const link = page.getByRole('link', { name: id });
    await link.scrollIntoViewIfNeeded();
    expect((await link.boundingBox())?.height).toBe(20);
    await expect(link.getByText('7728950e')).toBeInViewport({ ratio: 0.99 });
  }
});
