import { registry } from '@/test/support/evidence';
import { product, settings } from '@/test/support/governance';
import { openPortfolio } from '@/test/support/portfolio';
import { record } from '@/test/support/records';
import { expect, test } from 'vitest';
import { getProject } from './get-project';
import { listProjects } from './list-projects';

async function portfolio() {
  const outputs = [{ bus: 'chunk_bus', item_id: 'a' }];
  const { tower, scan } = await openPortfolio({
    ...registry({
      writer: { writes_buses: 'event_bus', aliases: 'scribe' },
      reader: { reads_buses: 'event_bus' },
    }),
    'busmatrix.yaml': 'sources: [runs]',
    'runs/all.jsonl': [record('scribe', 'r1', 0, { outputs }), record('stray', 'r2', 0, { outputs })],
  });
  await scan();
  return tower;
}

test('a project is found by an alias, as the list shows it and with its own edges alone', async () => {
  const tower = await portfolio();
  const { project_id, project, edges } = await getProject(tower, 'scribe');
  expect(project_id).toBe('writer');
  expect(project).toEqual((await listProjects(tower)).projects[0]);
  expect(project?.last_run?.run_id).toBe('r1');
  expect(edges).toMatchObject([
    { bus: 'chunk_bus', declared: false, observed: true },
    { bus: 'event_bus', declared: true, observed: false },
  ]);
});

test('one that only runs name has no row, and one that nothing names is not found', async () => {
  const tower = await portfolio();
  expect(await getProject(tower, 'stray')).toMatchObject({ project: null, edges: [{ bus: 'chunk_bus' }] });
  await expect(getProject(tower, 'nobody')).rejects.toMatchObject({ code: 'not-found' });
});

test("a manifest's list of schedules is one string, and is given in words with its time zone", async () => {
  const { tower } = await openPortfolio({
    ...settings({ timezone: 'Asia/Tokyo' }),
    ...product('sales', 'ga', { schedule: ['0 2 * * 1-5', 'Sat 09:00'] }),
  });
  expect((await getProject(tower, 'sales')).project).toMatchObject({
    schedule: '0 2 * * 1-5; Sat 09:00',
    schedule_words: 'At 02:00, Monday to Friday; at 09:00, on Saturday',
    schedule_timezone: 'Asia/Tokyo',
  });
});
