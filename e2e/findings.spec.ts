import { portfolio, record } from './support/portfolios';
import { card, expect, test } from './support/test';

test('findings are filtered, and told apart as open, waived and resolved', async ({ page, site }) => {
  await page.goto(`${site}/findings`);
  await page.getByLabel('Rule', { exact: true }).selectOption('undeclared-write');
  await expect(page).toHaveURL(/rule=undeclared-write/);
  const findings = page.getByRole('main').getByRole('listitem');
  await expect(findings).toHaveText([/Error.*rogue.*ledger_bus.*(runs\.jsonl|projects\.csv):\d+/]);

  await page.getByRole('link', { name: 'Waived 1' }).click();
  await expect(findings).toHaveText([/excused.*Waived by ADR-0001/]);
  await page.getByRole('link', { name: 'Resolved 1' }).click();
  await expect(findings).toHaveText([/Resolved.*mended/]);

  await findings.getByRole('link', { name: 'mended-1' }).click();
  await expect(page.getByRole('listitem').filter({ hasText: 'Writes are declared' })).toContainText('Fail');
});

test('the quarantine gives the file, the line and the text of a refused record', async ({ page, site }) => {
  await page.goto(site);
  await page.getByRole('link', { name: '1 record could not be read' }).click();
  await expect(page.getByRole('main').getByRole('listitem')).toHaveText([
    /JSON.*runs\.jsonl:69.*"torn", oops/,
  ]);
});

test('a command in a fix is set as code, and a fix that findings share is given once', async ({
  page,
  serve,
}) => {
  const outputs = [{ bus: 'event_bus', path: 'out.txt' }];
  const { url } = await serve(
    portfolio(
      [
        ['a', '', 'event_bus'],
        ['b', '', 'event_bus'],
      ],
      [record('a', 'r1', 5, { outputs }), record('b', 'r2', 5, { outputs })],
    ),
  );
  await page.goto(`${url}/findings`);
  const group = card(page, 'Missing manifest');
  await expect(group.getByRole('listitem')).toHaveCount(2);
  await expect(group.locator('code', { hasText: 'busmatrix run' })).toHaveCount(1);
  await expect(group).not.toContainText('`');
});
