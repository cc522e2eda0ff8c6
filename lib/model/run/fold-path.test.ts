import fc from 'fast-check';
import { DateTime } from 'luxon';
import { expect, test } from 'vitest';
import { sha256 } from '../../base/text/hash';
import { foldPath } from './fold-path';

test.each([
  ['out/2026-03-14.csv', 'out/{date}.csv'],
  ['out/sales20260314.csv.gz', 'out/sales{date}.csv.gz'],
  ['out/2026/03/14/events.json', 'out/{year}/{month}/{day}/events.json'],
  ['out/2026/03', 'out/{year}/{month}'],
  ['out/2026', 'out/{year}'],
  ['out/2026-03-14/0200.csv', 'out/{date}/{time}.csv'],
  ['out/2026-03-14/01_orders.csv', 'out/{date}/01_orders.csv'],
  ['out/2026-03-*.csv', 'out/{date}*.csv'],
  ['out/000123.json', 'out/{id}.json'],
  ['out/2026-W11.md', 'out/{date}.md'],
  ['out/report_2026Q1.pdf', 'out/report_{date}.pdf'],
  ['out/report March 2026.pdf', 'out/report {date}.pdf'],
  ['runs/scheduled__2026-03-14T02:00:00+00:00/out.json', 'runs/scheduled__{date}/out.json'],
  ['runs/20260314T020000Z-a1b2c3/out.json', 'runs/{date}/out.json'],
  ['runs/20260314T020000Z-123456/out.json', 'runs/{date}/out.json'],
  ['2026-03-14-orders.csv', '{date}-orders.csv'],
  ['2026-03-14-feed.xml', '{date}-feed.xml'],
  ['dump-1773453600.sql', 'dump-{id}.sql'],
  ['tmp/3F2504E0-4F89-41D3-9A0C-0305E82C3301/x', 'tmp/{id}/x'],
  ['cache/01ARZ3NDEKTSV4RRFFQ69G5FAV.bin', 'cache/{id}.bin'],
  ['build/app.9f86d08.js', 'build/app.{id}.js'],
  ['orders/year=2026/region=eu-west/x.parquet', 'orders/year=*/region=*/x.parquet'],
  ['orders/dt=2026-03-14.csv', 'orders/dt=*.csv'],
  ['orders/version=1.5', 'orders/version=*'],
  ['t/part-00007-3f2504e0-4f89-41d3-9a0c-0305e82c3301-c000.snappy.parquet', 't/part-{id}.snappy.parquet'],
  ['t/part-r-00000', 't/part-{id}'],
  ['shop.events$20260314', 'shop.events${date}'],
])('%s is of the dataset %s', (path, dataset) => {
  expect(foldPath(path, false)).toBe(dataset);
});

test.each([
  'public.orders_7_days',
  'public.orders_30_days',
  'models/v2/weights.bin',
  'data/region_1.csv',
  'data/account_100200.csv',
  'data/census_2020.csv',
  'data/top_100000rows.csv',
  'data/model_1024.bin',
  'data/defaced/feedback.csv',
  'data/sha256/utf8.txt',
  'data/marketing_2026.csv',
  'data/parts/partners.csv',
  'data/10.0.0.12/x',
])('%s stays as it is', (path) => {
  expect(foldPath(path, false)).toBe(path);
});

test('a counter that ends the name is folded only where it counts items', () => {
  expect(foldPath('bus/item-0042.json', true)).toBe('bus/item-{id}.json');
  expect(foldPath('bus/item-0042.json', false)).toBe('bus/item-0042.json');
  expect(foldPath('bus/item-42.json', true)).toBe('bus/item-42.json');
});

const FORMATS = [
  'yyyy-MM-dd',
  'yyyyMMdd',
  'yyyy_MM_dd',
  'yyMMdd',
  'MM-dd-yy',
  'yyyy-MM',
  'yyyyMM',
  'dd.MM.yyyy',
  'MM-dd-yyyy',
  'ddMMMyyyy',
  'yyyy-MMM-dd',
  "kkkk-'W'WW",
  'yyyyMMddHHmmss',
  'yyyyMMdd-HHmm',
  'yyyyMMdd_HHmmss_SSS',
  'yyyy-MM-dd HH.mm.ss',
  "yyyy-MM-dd'T'HH-mm-ss'Z'",
  "yyyy-MM-dd'T'HH:mm:ss.SSSZZ",
];

test.each(FORMATS)('every time written as %s gives one dataset', (format) => {
  fc.assert(
    fc.property(fc.integer({ min: 1.6e9, max: 1.89e9 }), (seconds) => {
      const text = DateTime.fromSeconds(seconds, { zone: 'Europe/Oslo', locale: 'en-US' }).toFormat(format);
      expect(foldPath(`out/sales_${text}.csv`, false)).toBe('out/sales_{date}.csv');
    }),
    { seed: 1, numRuns: 300 },
  );
});

test.each([12, 16, 32, 40, 64])('every hash of %i characters gives one dataset', (length) => {
  const names = Array.from({ length: 2000 }, (_, at) => `out/${sha256(String(at)).slice(0, length)}/x.csv`);
  expect(new Set(names.map((name) => foldPath(name, false)))).toEqual(new Set(['out/{id}/x.csv']));
});
