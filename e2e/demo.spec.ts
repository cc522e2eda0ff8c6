import type { Bottlenecks } from '../lib/model/shapes/bottlenecks';
import { card, expect, expectSound, runLinks, test } from './support/test';

test('the cause of the failure is a click from the Overview, and a click from its victim', async ({
  page,
  demo,
}) => {
  await page.goto(demo);
  const incident = card(page, 'Stopped work').getByRole('listitem').first();
  await expect(incident).toContainText(/^Failedgpt_sessions.*Blocks \d+ projects/);
  await expectSound(page);
  await incident.getByRole('link').first().click();
  await expect(card(page, 'Why it failed')).toContainText('SCHEMA_MISMATCH');
  await expect(page.getByRole('group', { name: 'the log' })).toContainText('Traceback');
  await expect(card(page, 'Diagnosis')).toContainText(/Blocks.*summarizer.*\d+ times.*commit/i);
  const cause = page.url();

  await page.goBack();
  await incident
    .getByRole('list', { name: 'Symptoms' })
    .getByRole('link', { name: /^kb_digests \/ compile_digests INPUT_MISSING/ })
    .click();
  await expect(card(page, 'Why it failed')).toContainText('INPUT_MISSING');
  await expect(card(page, 'The likely cause is upstream').getByRole('listitem').first()).toContainText(
    'gpt_sessions',
  );
  await expectSound(page);
  await page.getByRole('link', { name: 'Open the cause' }).click();
  await expect(card(page, 'Why it failed')).toContainText('SCHEMA_MISMATCH');
  await expect(page).toHaveURL(cause);
});

test('a failed step is one incident, which names the jobs to run again and explains its parent', async ({
  page,
  demo,
}) => {
  await page.goto(demo);
  const incident = card(page, 'Stopped work')
    .getByRole('listitem')
    .filter({ hasText: /^Failedwarehouse \/ load_orders/ });
  await expect(incident).toContainText(
    'Blocks 3 jobs, to run again in this order: build_revenue, score_churn, export_report',
  );
  await incident.getByRole('link', { name: /^warehouse \/ nightly/ }).click();
  await expect(card(page, 'It failed because of a child run')).toContainText('214 rows of orders');
  await expect(card(page, 'Diagnosis')).toContainText('Blocks 3 jobs');
});

test('Bottlenecks gives the numbers of the API, and the keyboard leads from a chart to its runs', async ({
  page,
  demo,
}) => {
  const report = (await (await page.request.get(`${demo}/api/v1/bottlenecks`)).json()) as Bottlenecks;
  const [bus] = report.buses;
  const reader = bus?.readers[0];
  if (!bus || !reader) throw new Error('The demo has no congested bus');

  await page.goto(`${demo}/bottlenecks`);
  await expect(page.getByText(/graph_builder is .* behind on chunk_bus.*: gate kb_chunks/)).toBeVisible();
  const row = card(page, 'Buses and readers')
    .getByRole('row', { name: /Congested/ })
    .first();
  const numbers = [bus.written, reader.read, reader.backlog].map(String);
  await expect(row.getByRole('cell')).toContainText([reader.project_id, ...numbers]);
  await expect(card(page, 'Critical path').getByRole('link')).toHaveText(report.critical_path);

  const readout = page.getByRole('status').filter({ hasText: 'press Enter' });
  await page.getByRole('application', { name: /^Items in against out/ }).focus();
  await expect(readout).toContainText(`In: written to the bus${bus.written}`);
  await page.keyboard.press('Enter');
  await expect(page).toHaveURL(/chunk_bus\?project_id=graph_builder&from=/);
  await expect(runLinks(page).first()).toBeVisible();

  await page.goBack();
  const backlog = page.getByRole('application', { name: /^Backlog/ });
  await backlog.press('ArrowRight');
  await expect(readout).toContainText('graph_builder');
  await backlog.press('Enter');
  await expect(page).toHaveURL(/chunk_bus\?from=.*&to=/);
});
