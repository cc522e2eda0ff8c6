import { portfolio, record } from './support/portfolios';
import { card, expect, expectSound, test } from './support/test';

const DAY = 24 * 60;
const wrote = (bus: string, job: string): object => ({
  job,
  outputs: [{ bus, item_id: 'x' }],
  manifest_pointer: 's3://manifests/x.json',
});

test('schedules are shown in words, with the buses that go by them and a job gone quiet', async ({
  page,
  serve,
}) => {
  const { url } = await serve({
    ...portfolio(
      [],
      [
        record('sales', 'load', 10 * DAY, wrote('event_bus', 'load')),
        record('sales', 'report', 5, wrote('digest_bus', 'report')),
        ...Array.from({ length: 8 }, (_, day) =>
          record('crm', `sync-${day}`, (day + 3) * DAY, wrote('chunk_bus', 'sync')),
        ),
      ],
      [
        'buses:',
        ...['event_bus', 'digest_bus', 'chunk_bus'].map((bus) => `  ${bus}: { fresh_within: schedule }`),
        'jobs:',
        "  - { project: sales, job: load, schedule: 'Mon..Fri 02:00' }",
      ].join('\n'),
    ),
    'projects.csv':
      'project_id,reads_buses,writes_buses,schedule\nsales,,event_bus|digest_bus,0 6 * * 1-5; Sat 09:00\ncrm,,chunk_bus,\n',
  });

  await page.goto(`${url}/projects/sales`);
  await expect(card(page, 'Registry')).toContainText(
    'At 06:00, Monday to Friday; at 09:00, on Saturday (UTC)',
  );
  await expectSound(page);

  await page.goto(`${url}/buses/event_bus`);
  await expect(page.getByRole('main')).toContainText('Stale · expected by schedule');
  await expect(card(page, 'Fresh by schedule')).toContainText(/load.*At 02:00, Monday to Friday/);
  await expectSound(page);

  await page.goto(`${url}/buses/chunk_bus`);
  await expect(card(page, 'Fresh by schedule')).toContainText('sync of crm writes it and has no schedule');
  await expectSound(page);

  await page.goto(`${url}/findings`);
  await expect(page.getByRole('main')).toContainText('sync of crm ran 8 times like clockwork');
  await expectSound(page);

  await page.goto(`${url}/jobs`);
  const quiet = page.getByRole('row').filter({ hasText: 'Quiet' });
  await expect(quiet).toContainText('A run was expected');
  await quiet.getByRole('link', { name: 'sync', exact: true }).click();
  await expect(card(page, 'Schedule')).toContainText(
    /has gone quiet[^]*schedule: '\d+ \d+ \* \* \*'\s+timezone: UTC/,
  );
  await expect(page.getByText('Quiet', { exact: true })).toBeVisible();
  await expectSound(page);
});
