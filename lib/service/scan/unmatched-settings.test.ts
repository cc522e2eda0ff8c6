import { adr, registry } from '@/test/support/evidence';
import { openPortfolio } from '@/test/support/portfolio';
import { record } from '@/test/support/records';
import { expect, test } from 'vitest';

const UUID = '0a1b2c3d-0000-4000-8000-00000000abcd';
const target = (owner: string) => ({
  alerts: { targets: [{ name: 't', type: 'slack', url_env: 'U', owners: owner }] },
});
const paths = (pattern: string) => ({ buses: { event_bus: { paths: pattern } } });
const exception = (names: object) => ({ exceptions: [{ rule: 'side-channel', adr: 'ADR-1', ...names }] });

async function noticesOf(settings: object) {
  const { tower, scan, send } = await openPortfolio({
    ...registry({ billing: { owner: 'Finance', aliases: UUID } }),
    ...adr(1),
    'data/a.csv': '',
    'busmatrix.yaml': JSON.stringify(settings),
  });
  const outputs = ['/other/host/a.csv', 's3://lake/events/a'].map((path) => ({ bus: 'event_bus', path }));
  await send(record('billing', 'r', 0, { job: 'nightly', outputs }), record('guest', 'r', 0));
  return [...tower.portfolio.declarations.notices, ...(await scan()).notices];
}

test.each([
  [{ mutes: [{ project: 'Billing' }] }, 'no project is named "Billing"; did you mean "billing"?'],
  [exception({ project: 'BILLING' }), 'did you mean "billing"?'],
  [exception({ other_project: 'BILLING' }), 'did you mean "billing"?'],
  [{ enforce_from: { Billing: '2027-01-01' } }, 'did you mean "billing"?'],
  [
    { mutes: [{ project: 'payroll' }] },
    'A mute has no effect: no project in the registry or in any run is named "payroll".',
  ],
  [
    { mutes: [{ project: 'billing', job: 'Nightly' }] },
    'no job of billing is named "Nightly"; did you mean "nightly"?',
  ],
  [exception({ bus: 'invoices' }), 'An exception has no effect: no bus is named "invoices".'],
  [target('legal'), 'The alert target t gets nothing for "legal": no project has that owner.'],
  [paths('dtaa/**'), 'The paths of event_bus include dtaa/**, which matches no file'],
  [paths('data/*.cvs'), 'include data/*.cvs,'],
  [paths('s3://lake/evnets/**'), 'include s3://lake/evnets/**,'],
])('%j gets one notice', async (settings, text) => {
  expect(await noticesOf(settings)).toEqual([expect.stringContaining(text)]);
});

test('settings that name something get none', async () => {
  const settings = {
    mutes: [{ project: 'guest' }, { project: UUID.toUpperCase(), job: 'nightly' }, { bus: 'Event_Bus' }],
    enforce_from: '2027-01-01',
    ...target('FINANCE'),
    buses: {
      event_bus: { paths: ['data', 'data/*.csv', '/other/host/**', 's3://lake/events', 's3://lake/rare'] },
    },
  };
  expect(await noticesOf(settings)).toEqual([]);
});

test.each([
  [{ job: 'nighty' }, 'no job of sales is named "nighty"; did you mean "nightly"?'],
  [{ project: 'elsewhere' }, 'no project in the registry or in any run is named "elsewhere".'],
  [{ job: 'nightly' }, null],
  [{ job: 'yearly' }, 'no job of sales named "yearly" has run.'],
  [{ job: 'yearly', schedule: 'yearly' }, null],
  [{ job: 'nightly2', matches: 'nightly2_*' }, null],
])('the entry %j under jobs gets the notice %s', async (entry, problem) => {
  const jobs = [{ project: 'sales', job: 'nightly', ...entry }];
  const { send, scan } = await openPortfolio({ 'busmatrix.yaml': JSON.stringify({ jobs }) });
  await send(record('sales', 'r', 0, { job: 'nightly' }));
  expect((await scan()).notices.filter((notice) => notice.includes('under jobs'))).toEqual(
    problem ? [`An entry under jobs matches no run: ${problem}`] : [],
  );
});
