import { expect, test } from 'vitest';
import { busmatrix, busmatrixJson } from '../support/command';
import { DATABASES, testEnvironment } from '../support/database';
import { copyOf } from './copy';

const DOWNSTREAM = [
  'etl_orders_7_days',
  'etl_delivery_7_days',
  'delivery_times_7_days',
  'email_discounts',
  'orders_popular_day_of_week',
].map((job) => ({ project_id: 'food_delivery', job }));

const failures = ['etl_menus', ...DOWNSTREAM.slice(0, 4).map(({ job }) => job)].map((name) => ({
  eventType: 'FAIL',
  eventTime: '2020-02-23T22:00:00Z',
  run: { runId: `failed-${name}` },
  job: { namespace: 'food_delivery', name },
}));

test.each(DATABASES)("Marquez's demo has its links, and one failure is one incident, on %s", async (kind) => {
  const dir = copyOf('corpus/marquez/seed', { 'failures.jsonl': failures });
  const env = await testEnvironment(kind);
  const json = (command: string) => busmatrixJson(dir, command.split(' '), { env });
  expect(await busmatrix(dir, ['ingest', 'metadata.json'], { env })).toMatchObject({ code: 0 });

  const { jobs, edges } = await json('lineage');
  const links = edges.flatMap((write) =>
    edges
      .filter(
        (read) => write.direction === 'write' && read.direction === 'read' && read.dataset === write.dataset,
      )
      .map((read) => `${write.job} ${read.job}`),
  );
  expect([jobs.length, new Set(links).size]).toEqual([13, 14]);
  expect((await json('impact food_delivery --job etl_menus')).jobs).toEqual({
    upstream: [],
    downstream: DOWNSTREAM,
  });
  const { downstream, jobs: toRedo } = await json('provenance food_delivery/public.menus');
  expect(new Set(toRedo)).toEqual(new Set(DOWNSTREAM));
  expect(downstream.map(({ run }) => run.job)).toContain('orders_popular_day_of_week');

  await json('ingest failures.jsonl');
  expect((await json('triage')).incidents.filter((one) => one.kind !== 'violation')).toMatchObject([
    { job: 'etl_menus', affected: [], affected_jobs: DOWNSTREAM, symptoms: { length: 4 } },
  ]);
});
