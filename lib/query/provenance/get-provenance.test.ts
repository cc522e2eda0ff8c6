import { config, INDEX, manifest, registry, scanned } from '@/test/support/evidence';
import type { FileTree } from '@/test/support/folder';
import { openPortfolio } from '@/test/support/portfolio';
import { minute, record } from '@/test/support/records';
import { describe, expect, test } from 'vitest';
import { provenanceShape } from '../../model/shapes/provenance';
import { getProvenance } from './get-provenance';
import { LIMITS } from './limits';

/** A run of the project `p`, whose id is its job and its start. */
function run(job: string, start: number, inputs: unknown[], outputs: unknown[], fields: object = {}) {
  return record('p', `${job}@${start}`, start, { job, inputs, outputs, ...fields });
}

function event(eventType: string, job: string, at: number, inputs: string[], outputs: string[], facets = {}) {
  const datasets = (names: string[]) => names.map((name) => ({ namespace: 'shop', name }));
  return {
    eventType,
    eventTime: minute(at),
    run: { runId: job },
    job: { namespace: 'p', name: job, facets },
    inputs: datasets(inputs),
    outputs: datasets(outputs),
  };
}

const label = ({ name, run }) => `${name} ${run?.run_id ?? '-'}`;

function asker({ tower }) {
  return async (name: string, query: object = {}, limits: object = {}) => {
    const answer = provenanceShape.parse(
      await getProvenance(tower, { name, ...query }, { ...LIMITS, ...limits }),
    );
    const all = [answer.item, ...answer.upstream, ...answer.downstream];
    return {
      ...answer,
      self: label(answer.item),
      up: answer.upstream.map(label),
      down: answer.downstream.map(label),
      redo: answer.jobs.map(({ job }) => job),
      stale: all.filter(({ out_of_date }) => out_of_date).map(({ name }) => name),
    };
  };
}

async function store(records: object[], files: FileTree = {}) {
  const portfolio = await openPortfolio(files);
  await portfolio.send(...records);
  return { ...portfolio, ask: asker(portfolio) };
}

const CHAIN = [
  run('fetch', 0, ['https://example.org/feed'], ['raw.csv']),
  run('clean', 10, ['raw.csv'], ['clean.csv']),
  run('report', 20, ['clean.csv', 'raw.csv'], ['report.md']),
  run('mail', 30, ['report.md'], []),
];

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
    const { ask, send } = await store([...CHAIN, run('fetch', 40, [], ['raw.csv'])]);
    expect((await ask('raw.csv')).stale).toEqual(['clean.csv', 'report.md']);
    expect((await ask('raw.csv', { at: minute(35) })).stale).toEqual([]);
    await send(run('report', 50, ['clean.csv', 'raw.csv'], ['report.md']));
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
    await send(run('clean', 60, ['raw.csv'], ['clean.csv']), run('report', 70, ['clean.csv'], ['report.md']));
    expect(await ask('raw.csv')).toMatchObject({
      down: ['clean.csv clean@60', 'report.md report@70'],
      stale: [],
    });
  });

  test('`run` chooses the version that a run wrote or read, and the walk passes through overwritten ones', async () => {
    const { ask, runs } = await store([
      ...CHAIN.slice(0, 2),
      run('report', 20, ['clean.csv'], ['report.md']),
      run('fetch', 40, [], ['raw.csv']),
      run('clean', 50, ['raw.csv'], ['clean.csv']),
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
      run('good', 0, [], ['a']),
      run('bad', 10, [], ['a', 'b'], { status: 'failed' }),
      run('skip', 20, [], ['a', 'b', 'c'], { status: 'skipped' }),
      run('use', 30, ['a', 'b', 'c'], ['d']),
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
      run('load', 0, [], ['raw']),
      run('early', 5, ['raw'], ['before']),
      run('fetch', 10, [], ['src']),
      run('load', 20, ['src'], ['raw'], { status: 'failed' }),
      run('use', 30, ['raw'], ['mid']),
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

    await send(run('load', 40, [], ['raw']));
    expect(await ask('src')).toMatchObject({ redo: ['use'], notes });
    await send(run('use', 50, ['raw'], ['mid']));
    for (const name of ['raw', 'mid']) expect((await ask(name)).notes).toEqual([]);
  });

  test('a failed write that was replaced before anything read it leaves no doubt', async () => {
    const { ask } = await store([
      run('load', 0, ['src'], ['raw'], { status: 'failed' }),
      run('load', 10, [], ['raw']),
      run('use', 20, ['raw'], ['mid']),
    ]);
    expect(await ask('src')).toMatchObject({ down: [], notes: [] });
    expect((await ask('mid')).notes).toEqual([]);
  });

  describe('in a cycle of two jobs', () => {
    const round = (start: number) => [
      run('a', start, ['b', 'in'], ['a']),
      run('report', start + 2, ['a'], ['report']),
      run('b', start + 4, ['a'], ['b']),
      run('b', start + 6, ['a'], ['b']),
    ];
    const flags = (ask) =>
      Promise.all(['a', 'b', 'report'].map(async (name) => (await ask(name)).item.out_of_date));

    test.each([[[10]], [[10, 20, 30, 40]]])('nothing is out of date after the rounds %j', async (starts) => {
      const { ask } = await store(starts.flatMap(round));
      for (const name of ['a', 'b', 'report']) expect((await ask(name)).stale, name).toEqual([]);
    });

    test.each(['in', 'b'])('a version of %s from outside counts until the next round', async (name) => {
      const { ask, send } = await store([...round(10), ...round(20), run('fix', 30, [], [name])]);
      expect(await flags(ask)).toEqual([true, name !== 'b', true]);
      await send(...round(40));
      expect(await flags(ask)).toEqual([false, false, false]);
    });

    test('a corrected input that no round reads again keeps it out of date', async () => {
      const first = run('a', 0, ['once'], ['a']);
      const { ask } = await store([
        first,
        run('b', 4, ['a'], ['b']),
        run('fix', 8, [], ['once']),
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
    const merge = (start: number) => run('merge', start, ['in', 'table'], ['table', `report-${start}`]);
    const { ask, send } = await store([run('fetch', 0, [], ['in']), merge(10), merge(20)]);
    expect(await ask('table')).toMatchObject({
      up: ['in fetch@0'],
      down: ['report-10 merge@10', 'report-20 merge@20'],
      stale: [],
    });
    await send(run('fetch', 30, [], ['in']));
    expect((await ask('table')).item.out_of_date).toBe(true);
    await send(merge(40));
    expect((await ask('table')).item.out_of_date).toBe(false);
  });

  test('a corrected input that an update does not read again keeps the table out of date', async () => {
    const days = ['in/2026-03-01.csv', 'in/2026-03-02.csv'];
    const { ask, send } = await store(
      days.flatMap((day, at) => [
        run('fetch', 20 * at, [], [day]),
        run('merge', 20 * at + 10, [day, 'table'], ['table']),
      ]),
    );
    expect((await ask('table')).stale).toEqual([]);
    await send(run('fetch', 50, [], [days[0]]));
    expect((await ask('table')).item.reason).toBe(
      `Its input table comes from ${days[0]}, which has a newer version.`,
    );
  });
});

describe('items', () => {
  test('an id and a path are joined by any pointer or index entry that gives both', async () => {
    const onBus = (fields: object) => ({ bus: 'event_bus', ...fields });
    const ask = asker(
      await scanned({
        [INDEX]: [{ item_id: 'y', path: 'bus/y.json' }, { item_id: 'unused' }],
        'runs/all.jsonl': [
          run('write', 0, [], ['bus/x.json', onBus({ item_id: 'y' })]),
          run('both', 10, [onBus({ item_id: 'x', path: 'bus/x.json' })], ['one']),
          run('id', 20, [onBus({ item_id: 'x' })], ['two']),
          run('path', 30, ['bus/y.json'], ['three']),
        ],
      }),
    );
    for (const name of ['x', 'bus/x.json'])
      expect(await ask(name)).toMatchObject({
        item: { bus: 'event_bus' },
        down: ['one both@10', 'two id@20'],
      });
    expect((await ask('three')).up).toEqual(['y write@0']);
    expect(await ask('unused')).toMatchObject({ item: { bus: 'event_bus', run: null }, down: [] });
  });

  test('two ids in one file stay apart', async () => {
    const item = (item_id: string, path?: string) => ({ bus: 'event_bus', item_id, path });
    const { ask } = await store([
      run('add', 0, ['first'], [item('a', 'all.jsonl')]),
      run('add', 10, ['second'], [item('b', 'all.jsonl')]),
      run('use', 20, [item('a')], ['out']),
    ]);
    expect(await ask('out')).toMatchObject({ up: ['all.jsonl add@0', 'first -'], stale: [] });
    expect((await ask('b')).down).toEqual([]);
    expect((await ask('all.jsonl')).down).toEqual(['out use@20']);
  });

  test.each([
    ['lake/sales', 'lake/sales/day=1/part.csv', true],
    ['lake/sales/day=1/part.csv', 'lake/sales', true],
    ['lake/2026-03-01', 'lake/2026-03-01/a.csv', true],
    ['s3://lake/sales/', 's3a://LAKE/sales/a.csv', true],
    ['lake/*.csv', 'lake/a.csv', true],
    ['*.csv', 'a.csv', true],
    ['bq://p/sales', 'bq://p/sales$20260301', true],
    ['.', 'out/x.csv', true],
    ['./', 'x.csv', true],
    ['x.csv', '.', true],
    ['.', '/elsewhere/x.csv', false],
    ['.', 's3://lake/x.csv', false],
    ['lake/*.csv', 'lake/a.json', false],
    ['lake/sales', 'lake/sales_old/a.csv', false],
    ['lake/sales', 'lake/SALES/a.csv', false],
    ['lake/2026-03-01', 'lake/2026-03-02/a.csv', false],
  ])('reading %s reads the written %s: %s', async (read, written, isLinked) => {
    const { ask } = await store([run('write', 0, [], [written]), run('read', 10, [read], ['out'])]);
    expect((await ask('out')).upstream.map(({ run }) => run?.job)).toEqual([isLinked ? 'write' : undefined]);
    expect((await ask(written)).down).toEqual(isLinked ? ['out read@10'] : []);
  });

  test('a new file in a folder makes nothing out of date, and a rewritten one does', async () => {
    const { ask, send } = await store([
      run('day', 0, [], ['in/2026-03-01.csv', 'in/day.log']),
      run('sum', 10, ['in'], ['total']),
      run('day', 20, [], ['in/2026-03-02.csv', 'in/day.log']),
    ]);
    expect(await ask('total')).toMatchObject({ up: ['in/2026-03-01.csv day@0'], stale: [] });
    expect(await ask('in')).toMatchObject({
      self: 'in -',
      up: ['in/2026-03-02.csv day@20', 'in/2026-03-01.csv day@0'],
      down: ['total sum@10'],
    });
    await send(run('day', 30, [], ['in/2026-03-01.csv']));
    expect((await ask('total')).stale).toEqual(['total']);
  });

  test('a folder and a glob that appear after the first answer are found', async () => {
    const { ask, send } = await store([run('sum', 10, ['in'], ['total'])]);
    expect((await ask('total')).up).toEqual(['in -']);
    await send(run('day', 0, [], ['in/a.csv']), run('pick', 20, ['in/*.csv'], ['picked']));
    expect((await ask('total')).up).toEqual(['in/a.csv day@0']);
    expect((await ask('in/a.csv')).down).toEqual(['total sum@10', 'picked pick@20']);
  });

  test('logs, manifests and indexes are not listed', async () => {
    const more = { log_path: 'out/stderr.txt', manifest_pointer: 'out/m.json' };
    const { ask } = await store(
      [run('make', 0, ['in', INDEX], ['out/a', 'out/stderr.txt', 'out/m.json', INDEX], more)],
      config(),
    );
    expect((await ask('in')).down).toEqual(['out/a make@0']);
    expect((await ask('out/a')).up).toEqual(['in -']);
  });

  test('a file that fails its checksum makes what follows out of date, also if only the manifest lists it', async () => {
    const portfolio = await scanned({
      'bus/a': 'good',
      'bus/b': 'good',
      'm.json': manifest('make@0', { 'bus/a': 'good', 'bus/b': 'good' }),
      'runs/all.jsonl': [
        run('make', 0, [], ['bus/a'], { manifest_pointer: 'm.json' }),
        run('use', 10, ['bus/b'], ['c']),
        run('next', 20, ['c'], ['d']),
      ],
    });
    const ask = asker(portfolio);
    expect(await ask('bus/b')).toMatchObject({
      self: 'bus/b make@0',
      item: { bus: 'event_bus', fails_checksum: false },
      stale: [],
    });
    await portfolio.write({ 'bus/a': 'tampered', 'bus/b': 'tampered' });
    await portfolio.scan();
    expect(await ask('bus/b')).toMatchObject({
      item: { fails_checksum: true },
      downstream: [
        { reason: 'Its input bus/b fails its checksum.' },
        { reason: 'Its input c comes from bus/b, which fails its checksum.' },
      ],
    });
    expect(await portfolio.findings({ rule: 'hash-mismatch' })).toMatchObject([{ items: ['bus/a'] }]);
  });

  test('runs that do not name what they read are mentioned', async () => {
    const { ask } = await store([
      run('make', 0, undefined, [{ bus: 'event_bus', item_id: 'x' }]),
      record('sweeper', 's', 10, { inputs: [{ bus: 'event_bus' }] }),
      record('picker', 'k', 10, { inputs: [{ bus: 'event_bus', item_id: 'y' }] }),
    ]);
    expect((await ask('x')).notes).toEqual([
      expect.stringContaining('Runs of p/make do not name all that they read'),
      'sweeper read event_bus without naming an item, and may need to run again too.',
    ]);
  });
});

describe('names', () => {
  const RECORDS = [
    record('a', 'a1', 0, { outputs: ['out/x.csv', 'only-a.csv', 'out/2026-03-01.csv', 's3://lake/k'] }),
    record('a', 'a2', 10, { outputs: ['out/2026-03-02.csv', { bus: 'event_bus', item_id: 'id' }] }),
    record('a', 'a3', 20, { outputs: ['out/2026-03-03.csv'], status: 'failed' }),
    record('b', 'b1', 0, { outputs: ['out/x.csv', { bus: 'chunk_bus', item_id: 'id' }] }),
    record('c', 'c1', 0, { outputs: ['tmp.csv', 'd/2026-03-01.csv', 'postgres://one/db.t'] }),
    record('d', 'd1', 0, { outputs: ['tmp.csv', 'd/2026-03-02.csv', 'postgres://two/db.t'] }),
    record('d', 'd2', 10, { inputs: ['tmp.csv', 'drop'], outputs: ['made'] }),
  ];
  const open = () => store(RECORDS, registry({ a: { root: 'pa' }, b: { root: 'pb' }, c: {}, d: {} }));

  test('each spelling finds its item', async () => {
    const { ask, dir } = await open();
    for (const [name, query, found] of [
      ['pa/out/x.csv', {}, 'pa/out/x.csv a1'],
      [`${dir}/pa/./out/x.csv`, {}, 'pa/out/x.csv a1'],
      [`file://${dir}/pa/out/x.csv`, {}, 'pa/out/x.csv a1'],
      ['out/x.csv', { project_id: 'b' }, 'pb/out/x.csv b1'],
      ['out/x.csv', { run: 'b1' }, 'pb/out/x.csv b1'],
      ['x.csv', { folder: `${dir}/pb/out` }, 'pb/out/x.csv b1'],
      ['only-a.csv', {}, 'pa/only-a.csv a1'],
      ['S3A://Lake//k/', {}, 's3://lake/k a1'],
      ['id', { bus: 'chunk_bus' }, 'id b1'],
      ['tmp.csv', { project_id: 'c' }, 'tmp.csv c1'],
      ['tmp.csv', { run: 'd2' }, 'tmp.csv d1'],
      ['tmp.csv (d)', {}, 'tmp.csv d1'],
      ['pa/out/{date}.csv', {}, 'pa/out/2026-03-02.csv a2'],
      ['out/{date}.csv', {}, 'pa/out/2026-03-02.csv a2'],
      ['out/{date}.csv', { run: 'a1' }, 'pa/out/2026-03-01.csv a1'],
      ['d/{date}.csv', { project_id: 'c' }, 'd/2026-03-01.csv c1'],
    ] as const)
      expect((await ask(name, query)).self, name).toBe(found);
    expect((await ask('tmp.csv', { project_id: 'c' })).down).toEqual([]);
    expect((await ask('tmp.csv', { project_id: 'd' })).down).toEqual(['made d2']);
  });

  test('an ambiguous or unknown name says how to go on', async () => {
    const { ask } = await open();
    for (const [name, query, code, message] of [
      ['out/x.csv', {}, 'bad-request', '"pa/out/x.csv" or "pb/out/x.csv"'],
      ['tmp.csv', {}, 'bad-request', '--project c or --project d'],
      ['d/{date}.csv', {}, 'bad-request', '--project c or --project d'],
      ['id', {}, 'bad-request', '--bus chunk_bus or --bus event_bus'],
      ['db.t', {}, 'bad-request', '"postgres://one/db.t" or "postgres://two/db.t"'],
      ['id', { bus: 'nope' }, 'bad-request', 'no bus is named "nope"'],
      ['id', { project_id: 'nope' }, 'bad-request', 'no project is named "nope"'],
      ['made', { bus: 'chunk_bus' }, 'not-found', 'No run has read or written "made" on chunk_bus.'],
      ['pa/only-b.csv', {}, 'not-found', 'Did you mean "pa/only-a.csv"?'],
      ['drop/new.txt', {}, 'not-found', 'Did you mean "drop"?'],
      ['event_bus', {}, 'not-found', 'is a bus'],
      ['%', {}, 'not-found', 'No run has read or written "%".'],
    ] as const)
      await expect(ask(name, query), name).rejects.toMatchObject({
        code,
        message: expect.stringContaining(message),
      });
  });
});

describe('limits', () => {
  const WIDE = [
    run('make', 0, [], ['source']),
    run('rare', 5, ['source'], ['rare']),
    ...Array.from({ length: 30 }, (_, at) => run('often', 10 + 2 * at, ['source'], [`wide/${at}`])),
    run('deep', 100, ['wide/29'], ['deep']),
    run('deeper', 110, ['deep'], ['deeper']),
    run('all', 120, ['wide'], ['all']),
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
