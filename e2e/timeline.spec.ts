import type { Locator, Page } from '@playwright/test';
import { family, shop } from './support/job-portfolios';
import { portfolio, record } from './support/portfolios';
import { card, expect, expectSound, openRun, runLinks, test } from './support/test';

const markOf = (page: Page, job: string): Locator => page.getByRole('link', { name: `${job} · ` });

test('last night is in view with its trouble first, and a bar leads to its run', async ({ page, serve }) => {
  const { url } = await serve(shop());
  await page.goto(`${url}/timeline`);
  await expect(card(page, 'Failed, lost or missed').getByRole('listitem')).toHaveText([
    'shopload',
    'feedssync',
  ]);
  await expect(card(page, 'No failure or missed run')).toContainText('poll <b>&?');
  await expect(page.getByRole('group', { name: 'Time axis' })).toContainText('Now');
  await expect(markOf(page, 'sync')).toHaveAccessibleName(/Missed · Due /);

  await markOf(page, 'load').hover();
  await expect(page.getByRole('status').filter({ hasText: 'Took 1 min' })).toContainText('Error');
  await expectSound(page);
  await markOf(page, 'load').click();
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('load-0');

  await page.goBack();
  await expect(markOf(page, 'poll <b>&?')).toHaveAccessibleName(/100 runs/);
  await markOf(page, 'poll <b>&?').click();
  await expect(runLinks(page).first()).toHaveText('poll-99');
  await expect(card(page, 'Runs')).toContainText('100 runs');
});

test('the window and the filters are in the address, and arrows move along a lane', async ({
  page,
  serve,
}) => {
  const { url } = await serve(shop());
  await page.goto(`${url}/timeline`);
  await page.getByRole('button', { name: 'Earlier' }).click();
  await expect(markOf(page, 'load')).toHaveAccessibleName(/Success/);
  await page.reload();
  await expect(markOf(page, 'load')).toHaveAccessibleName(/Success/);
  await page.getByRole('button', { name: 'Later' }).click();
  await expect(markOf(page, 'load')).toHaveAccessibleName(/Error/);

  await page.goto(`${url}/timeline?span=7d`);
  await page.getByRole('group', { name: 'Time axis' }).getByRole('button').nth(3).click();
  await expect(page.getByRole('button', { name: '24 h' })).toHaveAttribute('aria-pressed', 'true');
  await page.goBack();
  await page.getByRole('combobox', { name: 'Project' }).selectOption('shop');
  await expect(markOf(page, 'sync')).toBeHidden();
  await markOf(page, 'load').focus();
  for (const key of ['ArrowLeft', 'ArrowLeft', 'Enter']) await page.keyboard.press(key);
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('load-2');
});

test('a window with no runs offers the time of the last one', async ({ page, serve }) => {
  const { url } = await serve(portfolio([['old', '', '']], [record('old', 'long-ago', 100 * 24 * 60 + 5)]));
  await page.goto(`${url}/timeline`);
  await expect(page.getByText('No runs in this window')).toContainText('100 d ago');
  await expect(page.getByText('No run in this window: old')).toBeVisible();
  await page.getByRole('button', { name: 'Show that time' }).click();
  await markOf(page, 'old').click();
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('long-ago');
});

test("a parent's page shows the runs below it, with their errors", async ({ page, serve }) => {
  const { url } = await serve(family());
  await openRun(page, url, 'dag');
  const children = card(page, 'Child runs');
  await expect(children.getByRole('listitem')).toHaveText([
    /^fetchSuccess10 min$/,
    /^submitError9 minExited with 1$/,
    /^write_ordersError6 minThe disk is full$/,
  ]);
  await expectSound(page);
  await children.getByRole('link', { name: 'write_orders' }).click();
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('spark');
});
