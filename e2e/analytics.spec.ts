import { card, expect, expectSound, test } from './support/test';

test('the demo has four quadrants, costs, SLAs and findings', async ({ page, demo }) => {
  await page.goto(`${demo}/analytics`);
  await expect(page.getByText('From telemetry, weighted by throughput')).toBeVisible();
  const chart = page.getByRole('application', { name: 'Cost against value' });
  for (const quadrant of ['Star', 'Cash cow', 'Question mark', 'Dog']) {
    await expect(chart.getByText(quadrant, { exact: true })).toBeVisible();
    await expect(
      card(page, 'Projects').getByRole('cell', { name: quadrant, exact: true }).first(),
    ).toBeVisible();
  }
  await expect(card(page, 'Zombies, spikes and anomalies')).toContainText(
    /usage_report.*kb_chunks.*thumbnailer/,
  );
  await expect(card(page, 'SLAs')).toContainText(/model_gateway.*99.9%Missed/);
  await page.getByRole('button', { name: 'Cost centre' }).click();
  await page.getByRole('button', { name: '30 d' }).click();
  await expect(page).toHaveURL(/by=cost_center&since=30d/);
  await expect(card(page, 'Cost')).toContainText(/PLATFORM-40.*USD.*Unattributed/);
  const wide = page.viewportSize();
  await page.setViewportSize({ width: 390, height: 800 });
  await expect(card(page, 'Cost against value').getByRole('link', { name: 'usage_report' })).toBeVisible();
  await page.setViewportSize(wide);
  await chart.getByText('usage_report').click();
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('usage_report');
});

test('runs alone give health, and the screen says what is missing', async ({ page, site }) => {
  await page.goto(`${site}/analytics`);
  await expect(page.getByText('From runs alone')).toBeVisible();
  await expect(page.getByRole('row', { name: /^embedder/ })).toContainText(
    /50\.0.*1 of 2 runs failed.*Feeds reporter/,
  );
  await expect(card(page, 'Missing in this window').getByRole('listitem')).toContainText([
    'No telemetry',
    'No cost',
  ]);
});

test('an empty portfolio shows no figure, and how to supply each', async ({ page, serve }) => {
  const { url } = await serve({});
  await page.goto(`${url}/analytics`);
  await expect(page.getByText('Nothing to measure yet')).toBeVisible();
  await expect(card(page, 'Missing in this window').getByRole('listitem')).toHaveCount(3);
  await expectSound(page);
});
