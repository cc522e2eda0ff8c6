import { shop } from './support/job-portfolios';
import { card, expect, expectSound, runLinks, test } from './support/test';

test('the list puts broken jobs first, and leads to all that is known of one', async ({ page, serve }) => {
  const { url } = await serve(shop());
  const heading = page.getByRole('heading', { level: 1 });
  await page.goto(`${url}/jobs`);
  const rows = page.getByRole('table', { name: 'Jobs' }).locator('tbody tr');
  await expect(rows.first()).toContainText(/^loadFailed.*75%1 min/);
  await expect(rows.nth(1)).toContainText(/^syncMissed.*Overdue, last ran 4 h ago/);
  await page.getByRole('searchbox', { name: 'Job or project' }).fill('LOA');
  await expect(rows).toHaveCount(1);
  await page.reload();
  await rows.getByRole('link', { name: 'load', exact: true }).click();

  await expect(heading).toHaveText('load');
  await expect(card(page, 'Why it has stopped')).toContainText('The table is locked');
  await expect(page.getByText('3 of 4 runs in 7 d')).toBeVisible();
  await expect(runLinks(page)).toHaveText(['load-0', 'load-1', 'load-2', 'load-3']);
  await expect(card(page, 'Schedule')).toContainText('job: load');
  await expect(card(page, 'Inputs')).toContainText('s3://lake/raw.csvProvenanceWritten by extract');
  await expect(card(page, 'Outputs')).toContainText(/Read by report.*This job wrote it in 3 runs/);
  await expect(card(page, 'Inputs')).toContainText('This job read it in 4 runs');
  await expectSound(page);

  await card(page, 'Upstream').getByRole('link', { name: 'extract' }).click();
  await expect(heading).toHaveText('extract');
  await expect(card(page, 'Downstream')).toContainText(
    'in the order to run them: feeds / sync, load, report',
  );
  await expect(card(page, 'Why it has stopped')).toBeHidden();
  await page.getByRole('application', { name: /^Duration/ }).focus();
  await expect(page.getByText('Click or press Enter for this run')).toBeVisible();
  await page.keyboard.press('Enter');
  await expect(heading).toHaveText('extract-3');
});

test('a project, a run and the search all lead to a job', async ({ page, serve }) => {
  const { url } = await serve(shop());
  const heading = page.getByRole('heading', { level: 1 });
  await page.goto(`${url}/projects/shop`);
  await expect(card(page, 'Neighbours')).toContainText('Jobs downstreamfeeds / sync');
  await expect(card(page, 'Neighbours')).not.toContainText('DownstreamNo');
  await card(page, 'Jobs').getByRole('link', { name: 'report', exact: true }).click();
  await expect(heading).toHaveText('report');

  await page.keyboard.press('Control+k');
  await page.keyboard.type('<b>');
  await page.getByRole('group', { name: 'Jobs' }).getByRole('option').click();
  await expect(heading).toHaveText('poll <b>&?');
  await runLinks(page).first().click();
  await card(page, 'Details').getByRole('link', { name: 'poll <b>&?' }).click();
  await expect(heading).toHaveText('poll <b>&?');
});

test.describe(() => {
  test.use({ expectedErrors: /404/ });

  test('an address that names no known job says so', async ({ page, site }) => {
    await page.goto(`${site}/job?project_id=chunker&job=nothing`);
    await expect(page.getByText('chunker has no job named nothing')).toBeVisible();
    await page.goto(`${site}/job`);
    await expect(page.getByText('This address names no job')).toBeVisible();
  });
});
