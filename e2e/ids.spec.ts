import { awkward, AWKWARD_IDS, portfolio } from './support/portfolios';
import { card, expect, runLinks, test } from './support/test';

test('awkward ids survive every link and filter', async ({ page, serve }) => {
  test.slow();
  const { url } = await serve(awkward());
  const heading = page.getByRole('heading', { level: 1 });
  const project = page.getByLabel('Project', { exact: true });

  for (const id of AWKWARD_IDS) {
    await test.step(id, async () => {
      await page.goto(`${url}/buses/run_records`);
      await page.getByRole('navigation', { name: 'Buses' }).getByRole('link', { name: id }).click();
      await expect(heading).toHaveText(id);
      await project.selectOption(id);
      await page.getByLabel('Run id').fill(id);
      await page.waitForURL(
        ({ searchParams }) => searchParams.get('run_id') === id && searchParams.get('project_id') === id,
      );
      await page.reload();
      await expect(page.getByLabel('Run id')).toHaveValue(id);
      await expect(runLinks(page)).toHaveText([id]);
      await expect(page.getByText('No run has exactly the id')).toBeHidden();

      await runLinks(page).click();
      await expect(card(page, 'Outputs').getByRole('link')).toHaveText([id, 'item']);
      await page.getByRole('link', { name: 'Show in the graph' }).click();
      const drawer = page.getByRole('complementary', { name: 'Selection' });
      await expect(drawer.getByRole('heading', { level: 2 })).toHaveText(id);
      await drawer.getByRole('link', { name: 'Findings' }).click();
      await expect(project).toHaveValue(id);
      await page.getByRole('main').getByRole('link', { name: id, exact: true }).first().click();
      await expect(heading).toHaveText(id);
      await expect(card(page, 'Neighbours')).toContainText('Upstream');
      await expect(runLinks(page)).toHaveText([id]);
    });
  }
});

test('ids that a browser would resolve as paths still have their pages', async ({ page, serve }) => {
  const ids = ['.', '..', 'a%2Fb'];
  const { url } = await serve(
    portfolio(
      ids.map((id) => [id, '', id]),
      [],
    ),
  );
  for (const id of ids) {
    await page.goto(`${url}/projects`);
    await page
      .getByRole('table', { name: 'Projects' })
      .getByRole('link', { name: id, exact: true })
      .first()
      .click();
    await expect(card(page, 'Admission')).toBeVisible();
    await page.reload();
    await expect(page.getByRole('heading', { level: 1 })).toHaveText(id);
    await expect(page.getByText('Change its state')).toBeVisible();
    await page.getByRole('table', { name: 'Its buses' }).getByRole('link').first().click();
    await expect(page).toHaveURL(/\/buses\//);
    await expect(page.getByRole('heading', { level: 1 })).toHaveText(id.toLowerCase());
    await expect(page.getByRole('main').getByRole('link', { name: id, exact: true }).first()).toBeVisible();
  }
});
