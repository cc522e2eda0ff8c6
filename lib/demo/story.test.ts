import { openPortfolio } from '@/test/support/portfolio';
import { expect, test } from 'vitest';
import { getBottlenecks } from '../bottlenecks/get-bottlenecks';
import { listSnapshots } from '../snapshots/history';
import { triage } from '../triage/triage';
import { playHistory } from './history';
import { backdateSnapshots } from './snapshots';
import { writeDemoPortfolio } from './write-demo';

test.each(['2026-03-29T01:30:00Z', '2027-01-01T14:07:00Z'])(
  'the sample tells its story at %s',
  async (now) => {
    const { dir, tower, clock, scan, runs, findings } = await openPortfolio({}, now);
    await writeDemoPortfolio(dir, clock.now);
    await tower.refresh();
    expect((await scan()).rejected).toMatchObject([{ file: expect.stringContaining('gpt_eventbus') }]);

    expect(await runs({ limit: 10_000 })).toHaveLength(playHistory(clock.now).length);
    expect(await runs({ status: 'unknown,running' })).toMatchObject([{ project_id: 'graph_builder' }]);
    expect(await runs({ project_id: 'news_monitor', limit: 1 })).toMatchObject([
      { source_status: 'COMPLETE', outputs: [{ bus: 'news_bus' }] },
    ]);

    const planted = (await findings({ all: true })).map(({ rule, project_id, state, waived_by }) =>
      [rule, project_id, waived_by ?? state].join(' '),
    );
    expect(planted.sort()).toEqual([
      'hash-mismatch kb_chunks open',
      'missing-manifest entity_linker open',
      'not-admitted news_briefs open',
      'side-channel search_indexer open',
      'side-channel usage_report ADR-0003',
      'undeclared-read topic_atlas resolved',
      'undeclared-write news_briefs open',
    ]);

    const [outage, ...others] = (await triage(tower)).incidents;
    expect(outage).toMatchObject({
      project_id: 'gpt_sessions',
      summary: expect.stringContaining('do not match session.v1'),
      affected: ['kb_digests', 'site_publisher', 'summarizer', 'topic_atlas'],
    });
    expect(outage?.symptoms.flatMap(({ project_id }) => project_id ?? []).sort()).toEqual(outage?.affected);
    expect(others.map(({ kind }) => kind)).toEqual(Array(4).fill('violation'));
    expect((await getBottlenecks(tower)).advice).toMatch(/^graph_builder .* on chunk_bus: gate kb_chunks/);

    await backdateSnapshots(tower);
    expect((await listSnapshots(tower, { limit: 20, offset: 0 })).snapshots.length).toBeGreaterThan(2);
  },
);
