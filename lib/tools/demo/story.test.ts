import { openPortfolio } from '@/test/support/portfolio';
import { expect, test } from 'vitest';
import { getLifecycle } from '../../govern/lifecycle/status';
import { getAnalytics } from '../../query/analytics/get-analytics';
import { getBottlenecks } from '../../query/bottlenecks/get-bottlenecks';
import { listSnapshots } from '../../query/snapshots/history';
import { triage } from '../../query/triage/triage';
import { fillStore } from './fill-store';
import { playHistory } from './history';
import { writeDemoPortfolio } from './write-demo';

test.each(['2026-03-29T01:30:00Z', '2027-01-01T14:07:00Z'])(
  'the sample tells its story at %s',
  async (now) => {
    const { dir, tower, clock, scan, runs, findings } = await openPortfolio({}, now);
    await writeDemoPortfolio(dir, clock.now);
    await tower.refresh();
    expect((await scan()).rejected).toMatchObject([{ file: expect.stringContaining('gpt_eventbus') }]);

    const onBuses = (await runs({ limit: 10_000 })).filter(({ project_id }) => project_id !== 'warehouse');
    expect(onBuses).toHaveLength(playHistory(clock.now).length);
    expect(await runs({ status: 'unknown,running' })).toMatchObject([{ project_id: 'graph_builder' }]);
    expect(await runs({ project_id: 'news_monitor', limit: 1 })).toMatchObject([
      { source_status: 'COMPLETE', outputs: [{ bus: 'news_bus' }] },
    ]);

    await fillStore(tower);
    const found = await findings({ all: true });
    // Which days of the outage are unusual depends on the hour, so only the planted anomaly is certain.
    const planted = found
      .filter(({ rule, project_id }) => rule !== 'anomaly' || project_id === 'search_indexer')
      .map(({ rule, project_id, state, waived_by }) => [rule, project_id, waived_by ?? state].join(' '));
    expect(planted.sort()).toEqual([
      'anomaly search_indexer open',
      'contract-drift summarizer open',
      'cost-spike kb_chunks open',
      'deprecated-dependency entity_linker open',
      'deprecated-dependency news_briefs open',
      'hash-mismatch kb_chunks open',
      'missing-manifest entity_linker open',
      'not-admitted news_briefs open',
      'schema-violation kb_chunks open',
      'side-channel search_indexer open',
      'side-channel usage_report ADR-0003',
      'sla-floor answer_api open',
      'undeclared-read topic_atlas resolved',
      'undeclared-write news_briefs open',
      'unregistered-service thumbnailer open',
      'zombie usage_report open',
    ]);

    const [outage, night, ...others] = (await triage(tower)).incidents;
    expect(outage).toMatchObject({
      project_id: 'gpt_sessions',
      summary: expect.stringContaining('do not match session.v1'),
      affected: ['kb_digests', 'site_publisher', 'summarizer', 'topic_atlas'],
    });
    expect(outage?.symptoms.flatMap(({ project_id }) => project_id ?? []).sort()).toEqual(outage?.affected);
    expect(night).toMatchObject({
      job: 'load_orders',
      affected_jobs: ['build_revenue', 'score_churn', 'export_report'].map((job) => ({ job })),
      symptoms: [{ job: 'nightly' }, { job: 'build_revenue' }],
    });
    expect(others.map(({ kind }) => kind)).toEqual(Array(6).fill('violation'));
    expect((await getBottlenecks(tower)).advice).toMatch(/^graph_builder .* on chunk_bus: gate kb_chunks/);

    const { projects, cost, missing } = await getAnalytics(tower);
    expect(new Set(projects.flatMap(({ quadrant }) => quadrant ?? [])).size).toBe(4);
    expect(cost.unattributed).not.toEqual([]);
    expect(missing).toEqual([]);

    const gateway = await getLifecycle(tower, 'model_gateway');
    expect(gateway.history.map(({ to }) => to)).toEqual(['alpha', 'beta', 'ga']);
    expect(await getLifecycle(tower, 'news_monitor')).toMatchObject({
      state: 'deprecated',
      refused: [{ to: 'sunset' }],
    });
    expect((await listSnapshots(tower, { limit: 20, offset: 0 })).snapshots.length).toBeGreaterThan(2);
  },
);
