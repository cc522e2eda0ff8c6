import { card, expect, test } from './support/test';

test('a required asset leads to its versions, changes, users and findings', async ({ page, demo }) => {
  await page.goto(`${demo}/projects/answer_api`);
  await expect(card(page, 'Neighbours')).toContainText(/Upstream, optional.*usage_report/);
  await card(page, 'Dependencies').getByRole('link', { name: 'chunk@~1.0.0' }).click();
  await expect(card(page, 'Versions').getByRole('heading', { level: 3 })).toHaveText([
    '2.0.0',
    '1.1.0',
    '1.0.0',
  ]);
  const changes = page.getByRole('list', { name: 'Changes' });
  await expect(changes.first()).toContainText(/Breaking.*source_url/);
  await expect(changes.last()).not.toContainText('Breaking');
  await expect(
    page
      .getByRole('row', { name: /^answer_api/ })
      .getByRole('cell')
      .last(),
  ).toHaveText('1.0.0');
  await expect(card(page, 'Buses that name it')).toContainText('chunk_bus^1.0.01.1.0');
  await expect(card(page, 'Open findings')).toContainText('does not match chunk 1.1.0');

  await card(page, 'Assets')
    .getByRole('link', { name: /^summary/ })
    .click();
  await expect(page).toHaveURL(/asset=summary/);
  await expect(card(page, 'Open findings')).toContainText('should be summary 2.1.0');
});

test('without assets the screen gives the command', async ({ page, site }) => {
  await page.goto(`${site}/contracts`);
  await expect(page.getByRole('group', { name: 'the command' })).toContainText('busmatrix asset register');
});
