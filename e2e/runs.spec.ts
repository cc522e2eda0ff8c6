import { CHUNKER_RUNS, evidenced, portfolio, record } from './support/portfolios';
import { card, expect, openRun, runLinks, test } from './support/test';

test('a failed run is found from the chunk_bus tab, and its page explains the failure', async ({
  page,
  site,
}) => {
  await page.goto(`${site}/buses`);
  await expect(page.getByText('Every run of every project')).toBeVisible();
  const tabs = page.getByRole('navigation', { name: 'Buses' }).getByRole('link');
  await expect(tabs).toHaveCount(10);
  await tabs.getByText('event_bus').click();
  await expect(page.getByText('Nothing uses event_bus yet')).toBeVisible();
  await tabs.getByText('chunk_bus').click();
  await page.getByLabel('Status', { exact: true }).selectOption('error');
  await page.getByLabel('Project', { exact: true }).selectOption('embedder');
  await expect(page).toHaveURL(/chunk_bus\?status=error&project_id=embedder$/);
  await expect(runLinks(page)).toHaveText(['embed-broken']);
  await runLinks(page).click();

  await expect(page.getByRole('heading', { level: 2 }).first()).toHaveText('Why it failed');
  const failure = card(page, 'Why it failed');
  await expect(failure).toContainText('MODEL_FAILURE');
  await expect(failure).toContainText('in the stage embed');
  await expect(failure).toContainText('The model refused a batch of 512 chunks');
  await expect(failure).toContainText('Lower the batch size to 128');

  await card(page, 'Inputs').getByRole('link', { name: 'chunking-3' }).click();
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('chunking-3');
});

test('a bus filtered to failures points to those of its writers that never reached it', async ({
  page,
  serve,
}) => {
  const { url } = await serve(
    portfolio(
      [
        ['chunker', '', 'chunk_bus'],
        ['other', '', ''],
      ],
      [
        record('chunker', 'early', 10, { status: 'error' }),
        record('other', 'unrelated', 10, { status: 'error' }),
      ],
    ),
  );
  await page.goto(`${url}/buses/chunk_bus?status=success`);
  const note = card(page, 'Runs').getByRole('note');
  await expect(page.getByText('No run matches these filters')).toBeVisible();
  await expect(note).toBeHidden();

  await page.getByLabel('Status', { exact: true }).selectOption('error');
  await expect(note).toContainText('failed before touching this bus');
  await note.getByRole('link', { name: 'chunker' }).click();
  await expect(page).toHaveURL(/run_records\?project_id=chunker&status=error$/);
  await expect(runLinks(page)).toHaveText(['early']);
  await expect(note).toBeHidden();
});

test('the list pages by cursor, and Back undoes each page and filter', async ({ page, site }) => {
  await page.goto(`${site}/buses/chunk_bus?project_id=chunker`);
  const first = runLinks(page).first();
  const older = page.getByRole('button', { name: 'Older' });
  await expect(first).toHaveText('chunking-59');
  await expect(card(page, 'Runs')).toContainText(`${CHUNKER_RUNS} runs`);
  await older.click();
  await expect(first).toHaveText('chunking-34');
  await expect(page).toHaveURL(/cursor=/);
  const second = page.url();
  await older.click();
  await expect(first).toHaveText('chunking-9');
  await expect(older).toBeDisabled();
  await expect(page).not.toHaveURL(second);

  await page.getByLabel('Run id').fill('chunking-40');
  await expect(runLinks(page)).toHaveText(['chunking-40']);
  await expect(page).toHaveURL(/project_id=chunker&run_id=chunking-40$/);

  await page.goBack();
  await expect(first).toHaveText('chunking-9');
  await expect(page.getByLabel('Run id')).toHaveValue('');
  await page.goBack();
  await page.reload();
  await expect(first).toHaveText('chunking-34');
});

test('part of a run id finds the runs that contain it, and says so', async ({ page, site }) => {
  await page.goto(`${site}/buses/CHUNK_BUS?run_id=embed`);
  await expect(runLinks(page)).toHaveText(['embed-broken', 'embed-fine']);
  await expect(page.getByText('No run has exactly the id')).toBeVisible();
  await expect(page.getByRole('link', { name: 'chunk_bus', exact: true })).toHaveAttribute(
    'aria-current',
    'page',
  );
});

test('a stage with no end is an open bar', async ({ page, site }) => {
  await openRun(page, site, 'embed-broken');
  const stage = card(page, 'Stages').getByRole('listitem').filter({ hasText: 'embed' });
  await expect(stage).toContainText('No end');
  expect((await stage.getByRole('img', { name: /no end$/ }).boundingBox())?.width).toBeGreaterThan(50);
});

test('a NUL in an error is shown between both halves, and markup stays text', async ({ page, site }) => {
  await openRun(page, site, 'nul-1');
  await expect(card(page, 'Why it failed')).toContainText('before\\u0000after <b>bold</b>');
});

test('a failed run that lists no error leads with its notes', async ({ page, site }) => {
  await openRun(page, site, 'terse-1');
  await expect(card(page, 'Why it failed')).toContainText('The disk was full');
});

test('a failure in a chart leads to the runs behind it', async ({ page, site }) => {
  await page.goto(`${site}/bottlenecks?bus=chunk_bus`);
  const bar = page
    .getByRole('figure')
    .filter({ hasText: 'Failures' })
    .locator('.recharts-bar-rectangle path');
  await bar.hover();
  await expect(page.getByText('for these runs')).toBeVisible();
  await bar.click({ force: true });
  await expect(page).toHaveURL(/chunk_bus\?.*from=/);
  await expect(runLinks(page)).toHaveText(['embed-broken']);
});

test('a bus lists its items, with who wrote and read them, a page at a time', async ({ page, site }) => {
  await page.goto(`${site}/buses/chunk_bus`);
  await page.getByRole('link', { name: 'Items', exact: true }).click();
  const items = page.getByRole('table', { name: 'Items' }).locator('tbody tr');
  await expect(items.first()).toContainText(/chunk-59.*chunker.*Unread/);
  await page.getByRole('button', { name: 'Next' }).click();
  await expect(items.first()).toContainText('chunk-34');
  await page.getByRole('button', { name: 'Next' }).click();
  await expect(page).toHaveURL(/view=items&page=3/);
  await page.reload();
  await items.filter({ hasText: 'chunk-1' }).getByRole('link', { name: 'embedder' }).click();
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('embed-fine');
});

test('a run shows its manifest, the result of each checksum, and the end of its log', async ({
  page,
  serve,
}) => {
  await openRun(page, (await serve(evidenced())).url, 'packed');
  await expect(card(page, 'Manifests')).toContainText(/Present.*out\/manifest\.json/);
  await expect(card(page, 'Manifests').getByRole('listitem')).toHaveText([
    /^Mismatch.*edited\.txt.*Expected.*Found/,
    /^Match.*kept\.txt/,
  ]);
  const log = card(page, 'Log').getByRole('group', { name: 'the log' });
  await expect(log).toContainText('line 499');
  expect(await log.evaluate((pre) => pre.scrollTop)).toBeGreaterThan(0);
});

test.describe('addresses that name nothing', () => {
  test.use({ expectedErrors: /404/ });

  test('say so', async ({ page, site }) => {
    await page.goto(`${site}/buses/nope`);
    await expect(page.getByText('There is no bus named nope')).toBeVisible();
    await page.goto(`${site}/projects/nope`);
    await expect(page.getByText('There is no project named nope')).toBeVisible();
    await page.goto(`${site}/snapshots?at=2001-01-01`);
    await expect(page.getByText('No snapshot is as old as 2001-01-01')).toBeVisible();
    await page.goto(`${site}/runs/embed-broken`);
    await page.getByRole('link', { name: 'Search for it as a run id' }).click();
    await expect(runLinks(page)).toHaveText(['embed-broken']);
  });
});

test("a bus's page shows a writer that failed before it wrote", async ({ page, serve }) => {
  const failed = record('writer', 'r1', 5, { status: 'error', errors: ['No disk'] });
  const { url } = await serve(portfolio([['writer', '', 'event_bus']], [failed]));
  await page.goto(`${url}/buses/event_bus`);
  await expect(card(page, 'Trouble with its writers')).toContainText('No disk');
});
