import { expect, expectSound, openRun, test } from './support/test';

const PATHS = [
  '/',
  '/timeline',
  '/timeline?span=30d',
  '/jobs',
  '/job?project_id=embedder&job=embedder',
  '/buses/chunk_bus',
  '/buses/event_bus',
  '/graph?node=project:embedder',
  '/buses/chunk_bus?view=items',
  '/matrix',
  '/projects',
  '/projects/embedder',
  '/snapshots?base=now',
  '/contracts',
  '/analytics',
  '/bottlenecks',
  '/findings',
  '/findings?view=quarantine',
];

for (const [colorScheme, width] of [
  ['light', 1360],
  ['dark', 390],
] as const) {
  test(`every screen is accessible and fits, ${colorScheme} at ${width} px`, async ({ page, site }) => {
    test.slow();
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 850 });
    for (const path of PATHS) {
      await page.goto(site + path);
      await expectSound(page);
    }
    for (const runId of ['embed-broken', 'nul-1']) {
      await openRun(page, site, runId);
      await expectSound(page);
    }
    await page.getByRole('button', { name: 'Search' }).click();
    await page.keyboard.type('chunk');
    await expect(page.getByRole('option', { name: /^chunker/ })).toBeVisible();
    await expectSound(page);
  });

  test(`the screens that only the demo fills are too, ${colorScheme} at ${width} px`, async ({
    page,
    demo,
  }) => {
    test.slow();
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 850 });
    for (const path of ['/analytics', '/contracts', '/projects/answer_api', '/projects/model_gateway']) {
      await page.goto(demo + path);
      await expectSound(page);
    }
    await page.getByText('Change its state').click();
    await expect(page.getByLabel('Reason')).toBeVisible();
    await expectSound(page);
  });
}

test('on a phone the navigation is behind a menu, which closes after use', async ({ page, site }) => {
  await page.setViewportSize({ width: 390, height: 850 });
  await page.goto(site);
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('Overview');
  const navigation = page.getByRole('navigation', { name: 'Main' });
  await expect(navigation).toBeHidden();
  const menu = page.getByRole('button', { name: 'Menu' });
  await menu.click();
  await navigation.getByRole('link', { name: 'Graph' }).press('Escape');
  await expect(menu).toBeFocused();
  await menu.click();
  await navigation.getByRole('link', { name: 'Findings' }).click();
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('Findings');
  await expect(navigation).toBeHidden();
});
