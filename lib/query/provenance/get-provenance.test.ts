import { CHAIN, event, store } from '@/test/support/provenance';
import { jobRun, minute } from '@/test/support/records';
import { describe, expect, test } from 'vitest';

describe('versions', () => {
  test('a chain is followed both ways, and a job without outputs is run again too', async () => {
    const { ask } = await store(CHAIN);
    expect(await ask('clean.csv')).toMatchObject({
      self: 'clean.csv clean@10',
      up: ['raw.csv fetch@0', 'https://example.org/feed -'],
      upstream: [{ is_direct: true, written_at: minute(1) }, { is_direct: false }],
      down: ['report.md report@20'],
      redo: ['report', 'mail'],
      stale: [],
      is_complete: true,
      notes: [],
    });
    expect((await ask('https://example.org/feed')).redo).toEqual(['fetch', 'clean', 'report', 'mail']);
  });

  test('a newer input makes what follows out of date, until each job has run again', async () => {
    const { ask, send } = await store([...CHAIN, jobRun('fetch', 40, [], ['raw.csv'])]);
    expect((await ask('raw.csv')).stale).toEqual(['clean.csv', 'report.md']);
    expect((await ask('raw.csv', { at: minute(35) })).stale).toEqual([]);
    await send(jobRun('report', 50, ['clean.csv', 'raw.csv'], ['report.md']));
    expect(await ask('report.md')).toMatchObject({
      item: { reason: 'Its input clean.csv comes from raw.csv, which has a newer version.' },
      up: ['raw.csv fetch@40', 'clean.csv clean@10', 'raw.csv fetch@0', 'https://example.org/feed -'],
      upstream: [
        { superseded: false },
        { reason: 'Its input raw.csv has a newer version.' },
        { superseded: true },
        {},
      ],
    });
    await send(
      jobRun('clean', 60, ['raw.csv'], ['clean.csv']),
      jobRun('report', 70, ['clean.csv'], ['report.md']),
    );
    expect(await ask('raw.csv')).toMatchObject({
      down: ['clean.csv clean@60', 'report.md report@70'],
      stale: [],
    });
  });

  test('`run` chooses the version that a run wrote or read, and the walk passes through overwritten ones', async () => {
    const { ask, runs } = await store([
      ...CHAIN.slice(0, 2),
      jobRun('report', 20, ['clean.csv'], ['report.md']),
      jobRun('fetch', 40, [], ['raw.csv']),
      jobRun('clean', 50, ['raw.csv'], ['clean.csv']),
    ]);
    const [{ id }] = await runs({ run_id: 'clean@10' });
    for (const chosen of ['fetch@0', id])
      expect(await ask('raw.csv', { run: chosen })).toMatchObject({
        item: { superseded: true, run: { run_id: 'fetch@0' } },
        down: ['clean.csv clean@10', 'report.md report@20'],
        downstream: [{ superseded: true }, { superseded: false }],
        redo: ['report'],
      });
    // The report is older than the newest clean.csv, and must still follow it.
    expect((await ask('raw.csv')).down).toEqual(['clean.csv clean@50', 'report.md report@20']);
    await expect(ask('raw.csv', { run: 'report@20' })).rejects.toThrow(
      'The run "report@20" has not read or written "raw.csv".',
    );
    await expect(ask('raw.csv', { run: 'nope' })).rejects.toThrow('No run has the id "nope".');
  });

  test('a failed write is a version only if there is no other, and a skipped one never', async () => {
    const { ask } = await store([
      jobRun('good', 0, [], ['a']),
      jobRun('bad', 10, [], ['a', 'b'], { status: 'failed' }),
      jobRun('skip', 20, [], ['a', 'b', 'c'], { status: 'skipped' }),
      jobRun('use', 30, ['a', 'b', 'c'], ['d']),
    ]);
    const { upstream, stale } = await ask('d');
    expect(Object.fromEntries(upstream.map(({ name, run }) => [name, run?.status]))).toEqual({
      a: 'success',
      b: 'error',
      c: undefined,
    });
    expect(stale).toEqual([]);
    expect(await ask('a', { run: 'bad@10' })).toMatchObject({
      self: 'a bad@10',
      notes: [expect.stringContaining('no version')],
    });
  });

  test('a failed run that may have overwritten a file is named both ways, and followed downstream', async () => {
    const { ask, send } = await store([
      jobRun('load', 0, [], ['raw']),
      jobRun('early', 5, ['raw'], ['before']),
      jobRun('fetch', 10, [], ['src']),
      jobRun('load', 20, ['src'], ['raw'], { status: 'failed' }),
      jobRun('use', 30, ['raw'], ['mid']),
    ]);
    const notes = [expect.stringContaining('Run load@20 of p/load failed, and may have overwritten raw.')];
    expect(await ask('mid')).toMatchObject({ up: ['raw load@0'], notes });
    expect(await ask('raw')).toMatchObject({ self: 'raw load@0', notes });
    expect(await ask('src')).toMatchObject({
      down: ['raw load@20', 'mid use@30'],
      redo: ['load', 'use'],
      notes,
    });
    expect((await ask('raw', { run: 'load@20' })).down).toEqual(['mid use@30']);
    expect((await ask('before')).notes).toEqual([]);

    await send(jobRun('load', 40, [], ['raw']));
    expect(await ask('src')).toMatchObject({ redo: ['use'], notes });
    await send(jobRun('use', 50, ['raw'], ['mid']));
    for (const name of ['raw', 'mid']) expect((await ask(name)).notes).toEqual([]);
  });

  test('a failed write that was replaced before anything read it leaves no doubt', async () => {
    const { ask } = await store([
      jobRun('load', 0, ['src'], ['raw'], { status: 'failed' }),
      jobRun('load', 10, [], ['raw']),
      jobRun('use', 20, ['raw'], ['mid']),
    ]);
    expect(await ask('src')).toMatchObject({ down: [], notes: [] });
    expect((await ask('mid')).notes).toEqual([]);
  });

  describe('in a cycle of two jobs', () => {
    const round = (start: number) => [
      jobRun('a', start, ['b', 'in'], ['a']),
      jobRun('report', start + 2, ['a'], ['report']),
      jobRun('b', start + 4, ['a'], ['b']),
      jobRun('b', start + 6, ['a'], ['b']),
    ];
    const flags = (ask) =>
      Promise.all(['a', 'b', 'report'].map(async (name) => (await ask(name)).item.out_of_date));

    test.each([[[10]], [[10, 20, 30, 40]]])('nothing is out of date after the rounds %j', async (starts) => {
      const { ask } = await store(starts.flatMap(round));
      for (const name of ['a', 'b', 'report']) expect((await ask(name)).stale, name).toEqual([]);
    });

    test.each(['in', 'b'])('a version of %s from outside counts until the next round', async (name) => {
      const { ask, send } = await store([...round(10), ...round(20), jobRun('fix', 30, [], [name])]);
      expect(await flags(ask)).toEqual([true, name !== 'b', true]);
      await send(...round(40));
      expect(await flags(ask)).toEqual([false, false, false]);
    });

    test('a corrected input that no round reads again keeps it out of date', async () => {
      const first = jobRun('a', 0, ['once'], ['a']);
      const { ask } = await store([
        first,
        jobRun('b', 4, ['a'], ['b']),
        jobRun('fix', 8, [], ['once']),
        ...round(10),
        ...round(20),
      ]);
      expect(await flags(ask)).toEqual([true, true, true]);
    });
  });

  test('jobs that all start in one second are linked', async () => {
    const { ask } = await store([
      event('START', 'menus', 0, [], ['public.menus']),
      event('START', 'orders', 0, ['public.menus'], ['public.orders']),
      event('START', 'top', 0, ['public.orders'], ['public.top']),
      ...['top', 'orders', 'menus'].map((job, at) => event('COMPLETE', job, 1 + at, [], [])),
    ]);
    expect(await ask('public.menus')).toMatchObject({
      down: ['shop/public.orders orders', 'shop/public.top top'],
      stale: [],
    });
    expect((await ask('shop/public.top')).up).toEqual([
      'shop/public.orders orders',
      'shop/public.menus menus',
    ]);
  });

  test("a stream's reported write is a version", async () => {
    const stream = { jobType: { processingType: 'STREAMING' } };
    const { ask } = await store([
      event('COMPLETE', 'seed', 0, [], ['clicks']),
      event('START', 'stream', 10, [], ['clicks'], stream),
      event('RUNNING', 'stream', 20, [], ['clicks'], stream),
      event('START', 'batch', 30, [], ['clicks']),
    ]);
    expect((await ask('clicks')).self).toBe('shop/clicks stream');
  });

  test('a job that updates a file in place is out of date only until it runs again', async () => {
    const merge = (start: number) => jobRun('merge', start, ['in', 'table'], ['table', `report-${start}`]);
    const { ask, send } = await store([jobRun('fetch', 0, [], ['in']), merge(10), merge(20)]);
    expect(await ask('table')).toMatchObject({
      up: ['in fetch@0'],
      down: ['report-10 merge@10', 'report-20 merge@20'],
      stale: [],
    });
    await send(jobRun('fetch', 30, [], ['in']));
    expect((await ask('table')).item.out_of_date).toBe(true);
    await send(merge(40));
    expect((await ask('table')).item.out_of_date).toBe(false);
  });

  test('a corrected input that an update does not read again keeps the table out of date', async () => {
    const days = ['in/2026-03-01.csv', 'in/2026-03-02.csv'];
    const { ask, send } = await store(
      days.flatMap((day, at) => [
        jobRun('fetch', 20 * at, [], [day]),
        jobRun('merge', 20 * at + 10, [day, 'table'], ['table']),
      ]),
    );
    expect((await ask('table')).stale).toEqual([]);
    await send(jobRun('fetch', 50, [], [days[0]]));
    expect((await ask('table')).item.reason).toBe(
      `Its input table comes from ${days[0]}, which has a newer version.`,
    );
  });
});

describe('limits', () => {
  const WIDE = [
    jobRun('make', 0, [], ['source']),
    jobRun('rare', 5, ['source'], ['rare']),
    ...Array.from({ length: 30 }, (_, at) => jobRun('often', 10 + 2 * at, ['source'], [`wide/${at}`])),
    jobRun('deep', 100, ['wide/29'], ['deep']),
    jobRun('deeper', 110, ['deep'], ['deeper']),
    jobRun('all', 120, ['wide'], ['all']),
  ];

  test('a cut walk keeps the newest runs, the rare jobs and the depth, and says that it is cut', async () => {
    const { ask } = await store(WIDE);
    const { downstream, is_complete, notes } = await ask('source', {}, { runs: 12 });
    const names = downstream.map(({ name }) => name);
    expect(names).toEqual(expect.arrayContaining(['rare', 'wide/29', 'deep', 'deeper']));
    expect(names).not.toContain('wide/0');
    expect({ is_complete, notes }).toEqual({
      is_complete: false,
      notes: [expect.stringContaining('incomplete')],
    });
    expect(await ask('source', {}, { runs: 35 })).toMatchObject({ is_complete: true, down: { length: 34 } });
  });

  test.each([
    ['source', { history: 5 }],
    ['source', { links: 5 }],
    ['all', { files: 5 }],
    ['all', { runs: 5 }],
  ])('the answer for %s is incomplete with the limits %o', async (name, limits) => {
    const { ask } = await store(WIDE);
    expect((await ask(name, {}, limits)).is_complete).toBe(false);
  });
});
