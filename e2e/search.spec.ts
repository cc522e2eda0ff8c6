import { expect, test } from './support/test';

test('Ctrl+K finds a project, a bus, a run, an item and a screen', async ({ page, site }) => {
  await page.goto(site);
  const heading = page.getByRole('heading', { level: 1 });
  const dialog = page.getByRole('dialog', { name: 'Search' });
  await expect(heading).toHaveText('Overview');
  for (const [typed, group, title] of [
    ['report', 'Projects', 'reporter'],
    ['cluster_', 'Buses', 'cluster_bus'],
    ['embed-bro', 'Runs', 'embed-broken'],
    ['chunk-42', 'Items', 'chunk-42'],
    ['matr', 'Screens', 'Matrix'],
  ] as const) {
    await page.keyboard.press('Control+k');
    await expect(dialog.getByRole('combobox')).toBeFocused();
    await page.keyboard.type(typed);
    await expect(
      dialog.getByRole('group', { name: group }).getByRole('option', { selected: true }),
    ).toContainText(typed, { ignoreCase: true });
    await page.keyboard.press('Enter');
    await expect(heading).toHaveText(title);
  }

  const button = page.getByRole('button', { name: 'Search' });
  await button.click();
  await dialog.getByRole('combobox').fill('no such thing');
  await expect(dialog).toContainText('Nothing has that in its name.');
  await page.keyboard.press('Escape');
  await expect(dialog).toBeHidden();
  await expect(button).toBeFocused();
});
