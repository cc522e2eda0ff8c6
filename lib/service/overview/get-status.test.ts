import { BUILT_IN_BUSES } from '@/lib/base/core/vocabulary';
import { openPortfolio } from '@/test/support/portfolio';
import { record } from '@/test/support/records';
import { expect, test } from 'vitest';
import { getStatus } from './get-status';

const declaring = (bus) => ({ 'projects.csv': `project_id,reads_buses,writes_buses\na,,${bus}\n` });

test.each([
  ['no bus', {}, null, ['run_records']],
  ['only run_records', declaring('run_records'), null, ['run_records']],
  ['a bus of its own', declaring('orders'), 'parcels', ['run_records', 'orders', 'parcels']],
  ['a declared built-in bus', declaring('sessions_bus'), null, BUILT_IN_BUSES],
  ['a used one', {}, 'event_bus', BUILT_IN_BUSES],
  [
    'a configured one',
    { 'busmatrix.yaml': 'buses:\n  event_bus: { fresh_within: 1h }\n' },
    null,
    BUILT_IN_BUSES,
  ],
])('the buses that are listed for a portfolio with %s', async (_, files, bus, listed) => {
  const { tower, send } = await openPortfolio(files);
  await send(record('a', '1', 0, { outputs: bus ? [{ bus, item_id: 'x' }] : [] }));
  const status = await getStatus(tower, { id: null, name: null, scope: 'read', project: null });
  expect(status.listed_buses).toEqual(listed);
  expect(status.buses.slice(0, 10)).toEqual(BUILT_IN_BUSES);
});
