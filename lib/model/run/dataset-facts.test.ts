import { openPortfolio } from '@/test/support/portfolio';
import { minute, record } from '@/test/support/records';
import { expect, test } from 'vitest';
import { getRun } from '../../query/runs/get-run';

const TABLE = { namespace: 's3://lake', name: 'sales' };

function event(eventType: string, at: number, datasets: object) {
  const job = { namespace: 'etl', name: 'load' };
  return { eventType, eventTime: minute(at), run: { runId: 'r' }, job, ...datasets };
}

async function factsOf(...records: object[]) {
  const { send, runs, tower } = await openPortfolio();
  await send(...records);
  const { inputs, outputs } = await getRun(tower, (await runs())[0].id);
  return { inputs: inputs.map(({ facts }) => facts), outputs: outputs.map(({ facts }) => facts) };
}

const asserting = (...assertions: object[]) => ({ dataQualityAssertions: { assertions } });

test('the facts of all events add up, and the last count wins', async () => {
  const fields = [
    { name: 'id', type: 'INT', description: 'The key' },
    { name: 'address', type: 'struct', fields: [{ name: 'geo', fields: [{ name: 'lat', type: 'double' }] }] },
  ];
  const rows = (rowCount: number) => ({ outputFacets: { outputStatistics: { rowCount } } });
  const { outputs } = await factsOf(
    event('COMPLETE', 2, { outputs: [{ ...TABLE, namespace: 's3a://lake', ...rows(0) }] }),
    event('START', 0, { outputs: [{ ...TABLE, facets: { schema: { fields } }, ...rows(7) }] }),
  );
  expect(outputs).toEqual([
    {
      schema: [
        { name: 'id', type: 'INT', description: 'The key' },
        { name: 'address', type: 'struct', description: null },
        { name: 'address.geo', type: null, description: null },
        { name: 'address.geo.lat', type: 'double', description: null },
      ],
      row_count: 0,
      failed_assertions: [],
    },
  ]);
});

test('a table that is read and written has a count for each', async () => {
  const { inputs, outputs } = await factsOf(
    event('COMPLETE', 1, {
      inputs: [
        { ...TABLE, inputFacets: { inputStatistics: { rowCount: 5 }, dataQualityMetrics: { rowCount: 50 } } },
        { ...TABLE, name: 'other', inputFacets: { dataQualityMetrics: { rowCount: '9' } } },
      ],
      outputs: [{ ...TABLE, outputFacets: { outputStatistics: { rowCount: 6 } } }],
    }),
  );
  expect([...inputs, ...outputs].map((facts) => facts?.row_count)).toEqual([5, 9, 6]);
});

test.each(['facets', 'inputFacets'])('failed assertions are read from %s', async (place) => {
  const results = asserting(
    { assertion: 'not_null', column: 'id', success: true },
    { assertion: 'not_null', column: 'id', success: false },
    { assertion: 'unique', column: 'id', success: true },
    { assertion: 'row_count', success: false },
  );
  const { inputs } = await factsOf(event('COMPLETE', 1, { inputs: [{ ...TABLE, [place]: results }] }));
  expect(inputs[0]?.failed_assertions).toEqual([
    { assertion: 'not_null', column: 'id' },
    { assertion: 'row_count', column: null },
  ]);
});

test('a later pass clears only its own assertion', async () => {
  const tested = (...results: object[]) => ({ inputs: [{ ...TABLE, inputFacets: asserting(...results) }] });
  const { inputs } = await factsOf(
    event('RUNNING', 1, tested({ assertion: 'a', success: false }, { assertion: 'b', success: false })),
    event('COMPLETE', 2, tested({ assertion: 'a', success: true })),
  );
  expect(inputs[0]?.failed_assertions).toEqual([{ assertion: 'b', column: null }]);
});

test('malformed facets and plain records give no facts', async () => {
  const facets = {
    schema: { fields: [null, 'id', { type: 'INT' }] },
    outputStatistics: { rowCount: -1 },
    dataQualityMetrics: { rowCount: 3, _deleted: true },
    dataQualityAssertions: { assertions: 'none' },
  };
  expect((await factsOf(event('COMPLETE', 1, { outputs: [{ ...TABLE, facets }] }))).outputs).toEqual([null]);
  expect((await factsOf(record('etl', 'r', 0, { outputs: ['a.csv'] }))).outputs).toEqual([null]);
});
