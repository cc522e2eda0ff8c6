import { hash } from 'node:crypto';
import { portfolio, record } from './support/portfolios';
import { card, expect, expectSound, openRun, test } from './support/test';

const ORDERS = { bus: 'event_bus', item_id: 'orders-1', path: 'out/orders.csv' };
const TESTED = {
  namespace: 'shop',
  name: 'public.orders',
  facets: { schema: { fields: [{ name: 'driver_id', type: 'INTEGER' }] } },
  inputFacets: {
    inputStatistics: { rowCount: 1200 },
    dataQualityAssertions: { assertions: [{ assertion: 'not_null', column: 'driver_id', success: false }] },
  },
};

const FILES = {
  ...portfolio(
    [['sales', 'event_bus', 'event_bus']],
    [
      record('sales', 'fetch-1', 50, { job: 'fetch', outputs: ['raw.csv'] }),
      record('sales', 'clean-1', 40, {
        job: 'clean',
        inputs: ['raw.csv'],
        outputs: [ORDERS],
        manifest_pointer: 'm.json',
      }),
      record('sales', 'report-1', 30, { job: 'report', inputs: [ORDERS], outputs: ['<b>report</b>.md'] }),
      record('sales', 'fetch-2', 20, { job: 'fetch', outputs: ['raw.csv'] }),
      {
        eventType: 'COMPLETE',
        eventTime: new Date().toISOString(),
        run: { runId: 'audit-1' },
        job: { namespace: 'sales', name: 'audit' },
        inputs: [TESTED],
      },
    ],
  ),
  'out/orders.csv': 'tampered',
  'm.json': JSON.stringify({
    run_id: 'clean-1',
    outputs: [{ path: ORDERS.path, sha256: hash('sha256', 'good') }],
  }),
};

test('a checksum mismatch leads to what must be redone', async ({ page, serve }) => {
  const { url } = await serve(FILES);
  await page.goto(`${url}/findings?rule=hash-mismatch`);
  await page.getByRole('link', { name: 'What was made from out/orders.csv' }).click();
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('out/orders.csv');
  await expect(page.getByRole('main').getByRole('alert')).toContainText('It fails its checksum');
  await expect(card(page, 'Downstream')).toContainText('<b>report</b>.md');
  await expect(card(page, 'Downstream')).toContainText('Its input out/orders.csv fails its checksum.');
  await expect(card(page, 'Jobs to run again').getByRole('link')).toHaveText(['sales / report']);
  await expect(card(page, 'Upstream')).toContainText('Overwritten since');

  await card(page, 'Upstream').getByRole('link', { name: 'raw.csv' }).click();
  await expect(page.getByText('which has been overwritten since')).toBeVisible();
  await expectSound(page);
  await page.getByRole('link', { name: 'Show all versions' }).click();
  await expect(page.getByRole('link', { name: 'fetch-2' })).toBeVisible();
  await page.emulateMedia({ colorScheme: 'dark' });
  await page.setViewportSize({ width: 390, height: 850 });
  await expectSound(page);
});

test("a bus's items and a run's files link to their provenance", async ({ page, serve }) => {
  const { url } = await serve(FILES);
  const heading = page.getByRole('heading', { level: 1 });
  await page.goto(`${url}/buses/event_bus?view=items`);
  await page.getByRole('link', { name: 'orders-1' }).click();
  await expect(heading).toHaveText(ORDERS.path);
  for (const [title, link, name] of [
    ['Inputs', 'raw.csv', 'raw.csv'],
    ['Outputs', 'orders-1', ORDERS.path],
    ['Manifests', ORDERS.path, ORDERS.path],
    ['Invariants', 'What was made from', ORDERS.path],
  ] as const) {
    await openRun(page, url, 'clean-1');
    await card(page, title).getByRole('link', { name: link }).click();
    await expect(heading).toHaveText(name);
  }
});

test("a run's page shows a dataset's assertions, rows and schema", async ({ page, serve }) => {
  await openRun(page, (await serve(FILES)).url, 'audit-1');
  await expect(card(page, 'Inputs')).toContainText('1 failed assertion: not_null on driver_id');
  await expect(card(page, 'Inputs')).toContainText('1,200 rows');
  await page.getByText('Schema: 1 field').click();
  await expect(page.getByRole('list', { name: 'Schema' })).toContainText('INTEGER');
  await expectSound(page);
});

test.describe('the form', () => {
  test.use({ expectedErrors: /404/ });

  test('suggests a name for a typo, and Back returns to it', async ({ page, serve }) => {
    await page.goto(`${(await serve(FILES)).url}/provenance`);
    await expectSound(page);
    const field = page.getByLabel('Path, URL, dataset or item id');
    await field.fill('row.csv');
    await field.press('Enter');
    await expect(page.getByText('Did you mean "raw.csv"?')).toBeVisible();
    await field.fill('raw.csv');
    await field.press('Enter');
    await expect(page.getByRole('heading', { level: 1 })).toHaveText('raw.csv');
    await page.goBack();
    await expect(field).toHaveValue('row.csv');
  });
});
