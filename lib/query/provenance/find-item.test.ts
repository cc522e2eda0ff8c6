import { config, INDEX, manifest, registry, scanned } from '@/test/support/evidence';
import { asker, store } from '@/test/support/provenance';
import { jobRun, record } from '@/test/support/records';
import { describe, expect, test } from 'vitest';

describe('items', () => {
  test('an id and a path are joined by any pointer or index entry that gives both', async () => {
    const onBus = (fields: object) => ({ bus: 'event_bus', ...fields });
    const ask = asker(
      await scanned({
        [INDEX]: [{ item_id: 'y', path: 'bus/y.json' }, { item_id: 'unused' }],
        'runs/all.jsonl': [
          jobRun('write', 0, [], ['bus/x.json', onBus({ item_id: 'y' })]),
          jobRun('both', 10, [onBus({ item_id: 'x', path: 'bus/x.json' })], ['one']),
          jobRun('id', 20, [onBus({ item_id: 'x' })], ['two']),
          jobRun('path', 30, ['bus/y.json'], ['three']),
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
      jobRun('add', 0, ['first'], [item('a', 'all.jsonl')]),
      jobRun('add', 10, ['second'], [item('b', 'all.jsonl')]),
      jobRun('use', 20, [item('a')], ['out']),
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
    const { ask } = await store([jobRun('write', 0, [], [written]), jobRun('read', 10, [read], ['out'])]);
    expect((await ask('out')).upstream.map(({ run }) => run?.job)).toEqual([isLinked ? 'write' : undefined]);
    expect((await ask(written)).down).toEqual(isLinked ? ['out read@10'] : []);
  });

  test('a new file in a folder makes nothing out of date, and a rewritten one does', async () => {
    const { ask, send } = await store([
      jobRun('day', 0, [], ['in/2026-03-01.csv', 'in/day.log']),
      jobRun('sum', 10, ['in'], ['total']),
      jobRun('day', 20, [], ['in/2026-03-02.csv', 'in/day.log']),
    ]);
    expect(await ask('total')).toMatchObject({ up: ['in/2026-03-01.csv day@0'], stale: [] });
    expect(await ask('in')).toMatchObject({
      self: 'in -',
      up: ['in/2026-03-02.csv day@20', 'in/2026-03-01.csv day@0'],
      down: ['total sum@10'],
    });
    await send(jobRun('day', 30, [], ['in/2026-03-01.csv']));
    expect((await ask('total')).stale).toEqual(['total']);
  });

  test('a folder and a glob that appear after the first answer are found', async () => {
    const { ask, send } = await store([jobRun('sum', 10, ['in'], ['total'])]);
    expect((await ask('total')).up).toEqual(['in -']);
    await send(jobRun('day', 0, [], ['in/a.csv']), jobRun('pick', 20, ['in/*.csv'], ['picked']));
    expect((await ask('total')).up).toEqual(['in/a.csv day@0']);
    expect((await ask('in/a.csv')).down).toEqual(['total sum@10', 'picked pick@20']);
  });

  test('logs, manifests and indexes are not listed', async () => {
    const more = { log_path: 'out/stderr.txt', manifest_pointer: 'out/m.json' };
    const { ask } = await store(
      [jobRun('make', 0, ['in', INDEX], ['out/a', 'out/stderr.txt', 'out/m.json', INDEX], more)],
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
        jobRun('make', 0, [], ['bus/a'], { manifest_pointer: 'm.json' }),
        jobRun('use', 10, ['bus/b'], ['c']),
        jobRun('next', 20, ['c'], ['d']),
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
      jobRun('make', 0, undefined, [{ bus: 'event_bus', item_id: 'x' }]),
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
