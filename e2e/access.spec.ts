import { workshop } from './support/portfolios';
import { busmatrix } from './support/server';
import { expect, expectSound, test } from './support/test';

test.use({ expectedErrors: /status of 401/ });

test('a first token brings up the sign-in form, and signing out brings it back', async ({ page, serve }) => {
  const server = await serve(workshop());
  const heading = page.getByRole('heading', { level: 1 });
  const signOut = page.getByRole('button', { name: 'Sign out' });
  await page.goto(`${server.url}/projects/embedder`);
  await expect(page.getByText('Change its state')).toBeVisible();
  await expect(signOut).toBeHidden();

  const token = busmatrix(server, 'token', 'create', '--scope', 'read', '--name', 'web-team');
  await expect(heading).toHaveText('Sign in to busmatrix');
  await page.getByLabel('Token').fill(token.trim());
  await page.getByRole('button', { name: 'Sign in' }).click();
  await expect(heading).toHaveText('embedder');
  await expectSound(page);
  await expect(page.getByText('Change its state')).toBeHidden();

  await signOut.click();
  await expect(heading).toHaveText('Sign in to busmatrix');
  expect((await page.request.get(`${server.url}/api/v1/status`)).status()).toBe(401);
});
