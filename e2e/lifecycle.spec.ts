import type { Page } from '@playwright/test';
import { portfolio } from './support/portfolios';
import { card, expect, expectSound, test } from './support/test';

test.use({ expectedErrors: /status of 422/ });

async function openForm(page: Page, address: string, state: string): Promise<void> {
  await page.goto(address);
  await page.getByText('Change its state').click();
  await page.getByLabel('New state').selectOption(state);
  await page.getByLabel('Actor').fill('platform-team');
  await page.getByLabel('Reason').fill('As planned');
}

test('a sunset is refused while a reader lives, and made once that is retired', async ({ page, serve }) => {
  const { url } = await serve(
    portfolio(
      [
        ['feed', '', 'event_bus'],
        ['reader', 'event_bus', ''],
      ],
      [],
    ),
  );
  const outcome = page.getByRole('group', { name: 'Outcome' });
  const submit = page.getByRole('button', { name: 'Try the transition' });

  await openForm(page, `${url}/projects/feed`, 'sunset');
  await submit.click();
  await expect(outcome).toContainText(/Refused: it stays ga.*dependency-check: reader reads event_bus/);
  await expectSound(page);

  for (const id of ['reader', 'feed']) {
    await openForm(page, `${url}/projects/${id}`, 'sunset');
    await submit.click();
    await expect(outcome).toContainText('It is now sunset');
  }
  await expect(page.getByRole('list', { name: 'History' })).toContainText(
    /Madega to sunset.*Refusedga to sunset/,
  );
  await page.goto(`${url}/projects`);
  await expect(card(page, 'Lifecycle')).toContainText(/sunset2.*33% of 3 attempts/);
});

test('a gate judges an uploaded report, and only web addresses become links', async ({ page, serve }) => {
  const manifest = {
    apiVersion: 'cc20-3-1-digital-asset-matrix/v1',
    kind: 'Product',
    metadata: { id: 'shop', name: 'Shop', owner: { team: 'web-team' }, lifecycle: 'experimental' },
    assets: { repositories: ['https://example.org/shop', 'ssh://example.org/shop'] },
  };
  const { url } = await serve({
    'busmatrix.yaml': 'registry: product-manifest.yaml\n',
    'product-manifest.yaml': JSON.stringify(manifest),
  });
  await openForm(page, `${url}/projects/shop`, 'beta');
  await expect(card(page, 'Links')).toContainText('ssh://example.org/shop');
  await expect(card(page, 'Links').getByRole('link')).toHaveText(['https://example.org/shop']);

  const buffer = Buffer.from('SF:shop.ts\nLF:10\nLH:9\nend_of_record\n');
  await page.getByLabel('Evidence').setInputFiles({ name: 'lcov.info', mimeType: 'text/plain', buffer });
  await page.getByRole('button', { name: 'Try the transition' }).click();
  await expect(page.getByRole('group', { name: 'Outcome' })).toContainText(/now beta.*90% of lines/);
});

test('a deprecation takes an optional sunset date', async ({ page, serve }) => {
  const { url } = await serve(
    portfolio(
      [
        ['dated', '', ''],
        ['undated', '', ''],
      ],
      [],
    ),
  );
  await openForm(page, `${url}/projects/dated`, 'sunset');
  await expect(page.getByLabel('Sunset date')).toBeHidden();

  for (const [id, date] of Object.entries({ dated: '2999-01-31', undated: '' })) {
    await openForm(page, `${url}/projects/${id}`, 'deprecated');
    await page.getByLabel('Sunset date').fill(date);
    await page.getByRole('button', { name: 'Try the transition' }).click();
    await expect(page.getByRole('group', { name: 'Outcome' })).toContainText('It is now deprecated');
  }
  const gateway = await page.request.get(`${url}/api/v1/products/dated/gateway`);
  expect(gateway.headers().sunset).toBe('Thu, 31 Jan 2999 00:00:00 GMT');
});
