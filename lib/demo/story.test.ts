import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import type { FindingList } from '../shapes/findings';
import type { IngestResult } from '../shapes/ingest';
import type { RunList } from '../shapes/runs';
import { playHistory } from './history';
import { writeDemoPortfolio } from './write-demo';

const CLI = join(import.meta.dirname, '../../dist/cli.js');
const now = Date.now();
const dir = mkdtempSync(join(tmpdir(), 'busmatrix-story-'));

function busmatrix(...args: string[]) {
  const { stdout, stderr } = spawnSync(process.execPath, [CLI, ...args, '--dir', dir, '--json'], {
    encoding: 'utf8',
  });
  expect(stdout, stderr).not.toBe('');
  return JSON.parse(stdout);
}

const runs = (...filters: string[]): RunList => busmatrix('runs', ...filters);

describe('the sample portfolio, as the CLI reads it', () => {
  let scan: IngestResult;

  beforeAll(async () => {
    await writeDemoPortfolio(dir, now);
    scan = busmatrix('scan');
  });
  afterAll(() => rmSync(dir, { recursive: true }));

  it('has every run, in words that are understood', () => {
    expect(runs().total).toBe(playHistory(now).length);
    expect(runs('--status', 'unknown').total).toBe(0);
    expect(runs('--status', 'running').runs).toMatchObject([{ project_id: 'graph_builder' }]);
  });

  it('has one line in quarantine', () => {
    expect(scan.rejected).toMatchObject([{ file: expect.stringContaining('gpt_eventbus') }]);
  });

  it('has the planted findings and no others', () => {
    const { findings }: FindingList = busmatrix('check', '--all');
    const seen = findings.map((finding) => [
      finding.rule,
      finding.project_id,
      finding.bus,
      finding.state,
      finding.waived_by,
    ]);
    expect(seen.sort()).toEqual([
      ['side-channel', 'search_indexer', null, 'open', null],
      ['side-channel', 'usage_report', null, 'open', 'ADR-0003'],
      ['undeclared-read', 'topic_atlas', 'summary_bus', 'resolved', null],
      ['undeclared-write', 'news_briefs', 'chunk_bus', 'open', null],
    ]);
  });

  it.each([
    ['gpt_sessions', 'do not match session.v1'],
    ['summarizer', 'session_bus has no item'],
    ['kb_digests', 'summary_bus has no item'],
  ])('shows %s failing', (project, error) => {
    const [latest] = runs('--project', project, '--limit', '1').runs;
    expect(latest).toMatchObject({ status: 'error', error: expect.stringContaining(error) });
    expect(latest.inputs.filter((input) => input.bus === null)).toEqual([]);
  });

  it("puts the OpenLineage producer's datasets on news_bus", () => {
    const [latest] = runs('--project', 'news_monitor', '--limit', '1').runs;
    expect(latest).toMatchObject({ source_status: 'COMPLETE', outputs: [{ bus: 'news_bus' }] });
    expect(latest.manifest_pointer).toMatch(/^manifests\//);
  });
});
