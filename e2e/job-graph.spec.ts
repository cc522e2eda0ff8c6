import { CANVAS, drawnLines, drawnNodes, idsWith } from './support/graph';
import { portfolio, record } from './support/portfolios';
import { card, expect, expectSound, test } from './support/test';

const paths = (names: string[]) => names.map((name) => ({ path: `s3://lake/${name}` }));
const ran = (
  project: string,
  job: string,
  ago: number,
  reads: string[],
  writes: string[],
  status = 'success',
) => record(project, `${job}-${ago}`, ago, { job, status, inputs: paths(reads), outputs: paths(writes) });

/** No bus: extract → clean, which has failed → report, and one job without a link. */
const shop = () =>
  portfolio(
    [
      ['shop', '', ''],
      ['new', '', ''],
    ],
    [
      ran('shop', 'extract', 90, [], ['raw/orders.csv']),
      ran('shop', 'clean', 80, ['raw'], ['clean.csv']),
      ran('shop', '<b>report</b>', 70, ['clean.csv'], []),
      ran('shop', 'clean', 20, ['raw'], [], 'error'),
      ran('ops', 'vacuum', 10, [], [], 'error'),
    ],
  );

test('without a bus the graph opens on jobs, and leads from a job to its datasets', async ({
  page,
  serve,
}) => {
  const { url } = await serve(shop());
  const drawer = page.getByRole('complementary', { name: 'Selection' });
  await page.goto(`${url}/graph`);
  await expect
    .poll(() => drawnLines(page))
    .toEqual(['job:shop/clean > job:shop/<b>report</b>', 'job:shop/extract > job:shop/clean']);
  const nodes = await drawnNodes(page);
  expect(nodes.map(({ label }) => label)).toEqual([
    'shop',
    '<b>report</b>\nBlocked',
    'clean\nFailed',
    'extract',
  ]);
  await expect(card(page, 'Jobs without a link').getByRole('button')).toHaveText([/ \/ vacuumFailed$/]);

  const { x, y } = nodes[2];
  await page.getByRole('img', CANVAS).click({ position: { x, y } });
  await expect(drawer.getByRole('link', { name: 'Job', exact: true })).toHaveAttribute(
    'href',
    '/job?project_id=shop&job=clean',
  );
  await expect(card(page, 'Upstream').getByRole('listitem')).toHaveText([/extract/]);
  await expect(card(page, 'Downstream').getByRole('listitem')).toHaveText(['<b>report</b>Blocked']);
  await expectSound(page);

  await card(page, 'Inputs').getByRole('button', { name: 's3://lake/raw' }).click();
  await expect(card(page, 'Writers').getByRole('listitem')).toHaveText([/extract/]);
  await expect(card(page, 'Readers').getByRole('listitem')).toHaveText([/clean/]);
  await expect(drawer.getByRole('link', { name: 'Provenance' })).toHaveAttribute(
    'href',
    /name=s3:..lake.raw$/,
  );
  await expect.poll(() => idsWith(page, 'chosen')).toEqual(['dataset:s3://lake/raw']);
  await page.emulateMedia({ colorScheme: 'dark' });
  await page.setViewportSize({ width: 390, height: 850 });
  await expectSound(page);

  await page.goBack();
  await expect(drawer.getByRole('heading', { level: 2 })).toHaveText('clean');
  await page.getByRole('group', { name: 'Datasets' }).getByRole('button', { name: 'Show' }).click();
  await expect.poll(() => drawnLines(page)).toContain('job:shop/clean > dataset:s3://lake/clean.csv');
});

test('a link to a project opens it, and its drawer names the jobs downstream in both views', async ({
  page,
  serve,
}) => {
  const { url } = await serve(shop());
  const view = page.getByRole('group', { name: 'View' });
  const downstream = card(page, 'Jobs downstream').getByRole('button');
  for (const [node, name] of [
    ['project:new', 'Buses'],
    ['shop', 'Jobs'],
    ['project:shop', 'Jobs'],
  ]) {
    await page.goto(`${url}/graph?node=${node}`);
    await expect(view.getByRole('button', { pressed: true })).toHaveText(name);
    await expect.poll(() => idsWith(page, 'chosen')).toEqual([`project:${node.replace('project:', '')}`]);
  }
  await expect(downstream).toHaveText([/report/, /clean/]);
  await view.getByRole('button', { name: 'Buses' }).click();
  await expect(page.getByText('No bus is in use')).toBeVisible();
  await expect(downstream).toHaveText([/report/, /clean/]);
  await expectSound(page);
  await downstream.last().click();
  await expect.poll(() => idsWith(page, 'chosen')).toEqual(['job:shop/clean']);
});

test('where buses are in use the graph opens on them, and a job stays in the jobs view', async ({
  page,
  site,
}) => {
  const pressed = page.getByRole('group', { name: 'View' }).getByRole('button', { pressed: true });
  await page.goto(`${site}/graph`);
  await expect(pressed).toHaveText('Buses');
  await page.goto(`${site}/graph?node=job:embedder/embedder`);
  await expect.poll(() => drawnLines(page)).toEqual(['job:chunker/chunker > job:embedder/embedder']);
  await card(page, 'Inputs').getByRole('button', { name: 'chunk_bus' }).click();
  await expect(page.getByRole('link', { name: 'Items' })).toHaveAttribute(
    'href',
    '/buses/chunk_bus?view=items',
  );
  await page.getByRole('button', { name: 'Close' }).click();
  await expect(page.getByRole('complementary', { name: 'Selection' })).toBeHidden();
  await expect(pressed).toHaveText('Jobs');
});

test('a ring of 200 jobs opens readable around its failure, and the search reaches the rest', async ({
  page,
  serve,
}) => {
  const step = (n: number) => `step_${String.fromCharCode(103 + Math.floor(n / 10))}${n % 10}`;
  const job = (n: number, ago: number, status?: string) =>
    ran(`team-${Math.floor(n / 10)}`, step(n), ago, [step((n + 199) % 200)], [step(n)], status);
  const { url } = await serve(
    portfolio([], [...Array.from({ length: 200 }, (_, n) => job(n, 900 - 2 * n)), job(79, 10, 'error')]),
  );
  await page.goto(`${url}/graph`);
  await expect(page.getByText('Around step_n9: 7 jobs shown, 193 hidden')).toBeVisible();
  await expect.poll(() => idsWith(page, 'chosen')).toEqual(['job:team-7/step_n9']);
  const nodes = await drawnNodes(page);
  expect(Math.min(...nodes.map(({ height }) => height))).toBeGreaterThan(25);
  const [left, right] = nodes.filter(({ id }) => id.startsWith('project:'));
  expect([left.label, right.label]).toEqual(['team-7', 'team-8']);
  expect(left.x + left.width / 2).toBeLessThan(right.x - right.width / 2);

  const field = page.getByRole('combobox', { name: 'Find a job, dataset or project' });
  await field.fill('step_g0');
  await expect(page.getByRole('option', { selected: true })).toContainText('step_g0 · team-0');
  await field.press('Enter');
  await expect.poll(() => drawnLines(page)).toContain('job:team-19/step_z9 > job:team-0/step_g0');
});

test('a portfolio without buses sees none, and is led to the graph of jobs', async ({ page, serve }) => {
  const { url } = await serve(shop());
  for (const path of ['/', '/buses/run_records']) {
    await page.goto(url + path);
    await expectSound(page);
    await expect(page.getByRole('main')).not.toContainText('event_bus');
  }
  await page.goto(`${url}/buses/event_bus`);
  await expect(page.getByRole('navigation', { name: 'Buses' }).getByRole('link')).toHaveText([
    'run_records',
    'event_bus',
  ]);
  for (const path of ['/matrix', '/bottlenecks']) {
    await page.goto(url + path);
    await expect(page.getByText('No bus is in use')).toBeVisible();
    await expectSound(page);
    await page.getByRole('link', { name: 'See the graph of jobs' }).click();
    await expect(page.getByText('3 jobs')).toBeVisible();
  }
});

test('a portfolio with only a bus of its own sees and finds that one', async ({ page, serve }) => {
  const { url } = await serve(portfolio([['a', '', 'the_orders_bus']], [record('a', '1', 10)]));
  await page.goto(`${url}/buses/run_records`);
  await expect(page.getByRole('navigation', { name: 'Buses' }).getByRole('link')).toHaveText([
    'run_records',
    'the_orders_bus',
  ]);
  await page.getByRole('button', { name: 'Search' }).click();
  await page.keyboard.type('_bus');
  await expect(page.getByRole('dialog').getByRole('option')).toHaveText(['the_orders_bus']);
});
