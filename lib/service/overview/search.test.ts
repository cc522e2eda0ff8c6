import { INDEX, PAIR, registry, scanned } from '@/test/support/evidence';
import { record } from '@/test/support/records';
import { expect, test } from 'vitest';
import { search } from './search';

const item = (id: string) => ({ item_id: id, path: `bus/${id}.json` });

test.each([
  ['READ', { projects: [{ project_id: 'reader' }, { project_id: 'proofreader' }] }],
  ['spelling', { projects: [{ project_id: 'proofreader' }] }],
  ['oof', { projects: [{ project_id: 'proofreader' }, { project_id: 'z' }] }],
  ['event', { buses: ['event_bus'] }],
  ['50%', { runs: [{ run_id: 'Load 50%' }] }],
  ['load', { runs: [{ run_id: 'load 501' }, { run_id: 'Load 50%' }] }],
  ['part-', { items: [{ bus: 'event_bus', run: { run_id: 'Load 50%' } }, { run: { run_id: 'Load 50%' } }] }],
  ['only-listed', { items: [{ name: 'only-listed', bus: 'event_bus', run: null }] }],
  [
    'NIGHT',
    {
      jobs: [
        { project_id: 'writer', job: 'nightly' },
        { project_id: 'writer', job: 'fortnightly' },
      ],
    },
  ],
  ['no such thing', {}],
])('%s', async (text, found) => {
  const { tower } = await scanned({
    ...registry({ proofreader: { title: 'Spelling' }, z: { title: 'Roof' }, ...PAIR }),
    [INDEX]: [item('only-listed')],
    'runs/all.jsonl': [
      record('writer', 'Load 50%', 0, { outputs: [item('part-1'), item('part-2')] }),
      record('writer', 'load 501', 5, { job: 'fortnightly' }),
      record('writer', 'n', 9, { job: 'nightly' }),
    ],
  });
  expect(await search(tower, text)).toMatchObject({
    projects: [],
    jobs: [],
    buses: [],
    runs: [],
    items: [],
    ...found,
  });
});
