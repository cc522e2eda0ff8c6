import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { portfolio, record } from './support/portfolios';
import { card, expect, expectSound, openRun, runLinks, test } from './support/test';

const DAY_IN_MINUTES = 24 * 60;

test('a failing job is on top with what is downstream, one click from its cause', async ({ page, site }) => {
  await page.goto(site);
  await expect(page.getByRole('heading', { level: 2 }).first()).toHaveText('Stopped work');
  await expect(card(page, 'Coverage')).toContainText('reporter');
  const job = card(page, 'Stopped work').getByRole('listitem').filter({ hasText: 'embedder' });
  await expect(job).toContainText('Blocks 1 project: reporter');
  await expect(card(page, 'Stopped work')).toContainText('0 muted · Unmonitored: 7 projects, 3 buses');
  await expect(card(page, 'Stopped work')).not.toContainText('rogue');
  await expect(card(page, 'Rule violations')).toContainText('rogue · undeclared-write');
  await job.getByRole('link', { name: /The model refused/ }).click();
  await expect(card(page, 'Why it failed')).toContainText('Lower the batch size');
});

test('a successful run with no outputs is a failure nowhere', async ({ page, serve }) => {
  const { url } = await serve(portfolio([['idle', '', '']], [record('idle', 'nothing-to-do', 5)]));
  const alarms = page.locator('.text-bad');
  await page.goto(url);
  await expect(page.getByText('Nothing needs a restart.')).toBeVisible();
  await expect(alarms).toHaveCount(0);
  await page.goto(`${url}/buses/run_records`);
  await expect(page.getByRole('row', { name: /nothing-to-do/ })).toContainText('Success');
  await expect(alarms).toHaveCount(0);
  await openRun(page, url, 'nothing-to-do');
  await expect(card(page, 'Outputs')).toContainText('The record lists no outputs.');
  await expect(alarms).toHaveCount(0);
  await page.getByRole('link', { name: 'Show in the graph' }).click();
  await expect(page.getByRole('complementary', { name: 'Selection' })).toContainText('Healthy');
});

test('with no error, the warnings are listed by rule', async ({ page, serve }) => {
  const { url } = await serve(
    portfolio(
      [
        ['a', '', 'event_bus'],
        ['b', '', 'event_bus'],
      ],
      [record('a', 'r', 5)],
    ),
  );
  await page.goto(url);
  const row = card(page, 'Rule violations').getByRole('listitem').first();
  await expect(row).toHaveText('WarningWriter not admitted2');
  await row.getByRole('link').click();
  await expect(page).toHaveURL(/findings\?rule=not-admitted/);
});

test('an empty portfolio shows the commands that fill it, and a new run appears without a reload', async ({
  page,
  serve,
}) => {
  const { url } = await serve({});
  for (const path of ['/graph', '/matrix', '/projects', '/bottlenecks', '/buses/run_records', '/']) {
    await page.goto(url + path);
    await expect(page.getByRole('main').locator('pre')).toHaveText([
      'busmatrix init',
      'busmatrix ingest FILE',
      'busmatrix demo',
    ]);
  }
  await expectSound(page);

  const post = async (data: object): Promise<void> =>
    expect(await page.request.post(`${url}/api/v1/runs`, { data })).toBeOK();
  await post(record('late', 'first', 9, { status: 'error', errors: [{ message: 'Out of memory' }] }));
  await expect(card(page, 'Stopped work')).toContainText('Out of memory');

  await page.goto(`${url}/buses/run_records`);
  await expect(runLinks(page)).toHaveText(['first']);
  await page.getByLabel('Run id').focus();
  await post(record('late', 'second', 3));
  await expect(runLinks(page)).toHaveText(['second', 'first']);
  await expect(page.getByLabel('Run id')).toBeFocused();
});

test('a window with no runs says when the last one was, and offers that range', async ({ page, serve }) => {
  const old = record('old', 'long-ago', 20.5 * DAY_IN_MINUTES, {
    outputs: [{ bus: 'event_bus', item_id: 'e' }],
  });
  const { url } = await serve(portfolio([['old', '', 'event_bus']], [old]));
  await page.goto(`${url}/buses/event_bus`);
  await expect(page.getByText('The last one was 20 d ago')).toBeVisible();
  await expect(runLinks(page)).toHaveText(['long-ago']);
  await page.getByRole('button', { name: 'Show the last 30 d' }).click();
  await expect(page).toHaveURL(/since=30d/);
  await expect(page.getByRole('figure')).toHaveCount(3);
});

test('a broken registry is reported while the last good one stays', async ({ page, serve }) => {
  const { url, folder } = await serve(portfolio([['steady', '', 'event_bus']], []));
  const rows = page.getByRole('table', { name: 'Projects' }).getByRole('row');
  const alert = page.getByRole('main').getByRole('alert');
  await page.goto(`${url}/projects`);
  await expect(rows).toHaveText([/Project/, /steady/]);

  await writeFile(join(folder, 'projects.csv'), 'project_id,reads_buses,writes_buses\n"steady,,event_bus\n');
  await expect(alert).toContainText('projects.csv');
  await page.reload();
  await expect(alert).toContainText(/last good/);
  await expect(rows).toHaveText([/Project/, /steady/]);

  await writeFile(join(folder, 'projects.csv'), 'project_id,reads_buses,writes_buses\nmended,,\n');
  await expect(rows).toHaveText([/Project/, /mended/]);
  await expect(alert).toBeHidden();
});

test('long work shows its progress, also on a phone', async ({ page, site }) => {
  const status = await (await page.request.get(`${site}/api/v1/status`)).json();
  const progress = { task: 'Reading records', done: 1200, total: 5000 };
  await page.route('**/api/v1/status', (route) => route.fulfill({ json: { ...status, progress } }));
  await page.goto(site);
  for (const width of [1360, 390]) {
    await page.setViewportSize({ width, height: 850 });
    await expect(page.getByRole('progressbar', { name: 'Reading records: 1,200 of 5,000' })).toBeVisible();
  }
});

test.describe('a server that goes away', () => {
  test.use({ expectedErrors: /ERR_CONNECTION|ERR_EMPTY_RESPONSE/ });

  test('is reported, and what was shown stays', async ({ page, serve }) => {
    const server = await serve(portfolio([['one', '', '']], [record('one', 'r', 5)]));
    await page.goto(server.url);
    await expect(card(page, 'Invariants')).toBeVisible();
    await server.stop();
    await expect(page.getByText('The server does not answer.')).toBeVisible();
    await expect(card(page, 'Invariants')).toBeVisible();
  });
});
