import { scratchFolder } from '@/test/support/folder';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { parseAdr } from '../../model/declarations/adrs';
import { readDeclarations } from './load';

const load = (yaml: string | Buffer, files = {}) =>
  readDeclarations(scratchFolder({ 'busmatrix.yaml': yaml, ...files }));

describe('busmatrix.yaml', () => {
  it.each([
    ['timezone: UTC\nregistery: a.csv', 2, 'registry'],
    ['timezone: UTC\nsoruces:', 2, 'sources'],
    ['buses:\n  event_bus:\n    index: i.json\n    fresh_withn: 2h', 4, 'fresh_within'],
    ['sources:\n  - a\n  - pth: b', 3, 'path'],
    ['sources:\n  -\n  - path: b\n    projct: c', 4, 'project'],
    ['sources:\n  - path: a\n    map:\n      ts_ned: x', 4, 'ts_end'],
    ['exceptions:\n  - { rule: side-channel, adr: ADR-1, untill: 2027-01-01 }', 2, 'until'],
    ['rules:\n  no-producr: off', 2, 'no-producer'],
    ['rules:\n  no-producer:\n    severty: off', 3, 'severity'],
  ])('names the line and the nearest key in %j', async (yaml, line, key) => {
    await expect(load(yaml)).rejects.toThrow(
      new RegExp(`^busmatrix.yaml:${line}: unknown key .*did you mean "${key}"\\?$`),
    );
  });

  it.each([
    ['name: a\ntimezone: Mars', /:2: timezone: .*"Mars"/],
    ['retention: 6m', /:1: retention: m is minutes/],
    ['lost_after: 6', /:1: lost_after: expected a span/],
    ['name: a\nname: b', /:2: .*unique/],
    ['buses:\n\tevent_bus: {}', /:2: Tabs/],
    ['registry: [none.csv]', /:1: .*"none.csv" matches no file/],
    ['sources:\n  - path: a\n    map: { job: "a[" }', /:3: .*not JMESPath/],
    ['status_map:\n  fine: good', /:2: .*expected success/],
    [
      'jobs:\n  - project: p\n    job: j\n    schedule: manual',
      /:4: job j: the schedule "manual" cannot be read/,
    ],
    [
      'jobs:\n  - project: p\n    job: j\n    schedule:\n      - daily\n      - 25:00',
      /:6: .*the hour must be/,
    ],
    ['jobs: [{ project: p, job: j, schedule: [] }]', /:1: job j: the schedule is empty/],
    ...['0 2 * * 1,3', '0 2,14 * * *', 'Mon,Wed 02:00', '*/5 * * * *', '[daily, *:0/15]', '@daily'].map(
      (schedule): [string, RegExp] => [
        `jobs:\n  - { project: p, job: j, schedule: ${schedule}, grace: 1h }`,
        /:2: put the schedule in quotes/,
      ],
    ),
    ...['*/5 * * * *', '* * * * *', '*-*-* 02:00', '*:0/15', '@daily'].map((schedule): [string, RegExp] => [
      `jobs:\n  - project: p\n    job: j\n    schedule: ${schedule}`,
      /:4: put the schedule in quotes/,
    ]),
    ['jobs: [{ project: p, job: j, schedule: daily, grase }]', /:1: unknown key "grase"/],
    ['buses:\n  event_bus: { fresh_within: weekdays }', /:2: .*or the word schedule/],
    ['- a', /:1: expected keys and values/],
  ])('names the line and the cause in %j', (yaml, message) => expect(load(yaml)).rejects.toThrow(message));

  it('takes a schedule without quotes where YAML reads it whole, and an alias of one', async () => {
    const { config } = await load(
      'jobs:\n  - project: p\n    job: a\n    schedule: &twice 0 2 * * 1,3\n  - { project: p, job: b, schedule: *twice, grace }',
    );
    expect(config.jobs.map(({ schedule }) => schedule)).toEqual([['0 2 * * 1,3'], ['0 2 * * 1,3']]);
  });

  it.each([
    ['buses: { events_bus: {} }', 'event_bus'],
    ['mutes: [{ project: colector }]', 'collector'],
    ['alerts: { targets: [{ name: a, type: slack, url_env: U, owners: ingest_team }] }', 'ingest-team'],
    ['jobs: [{ project: colector, job: j }]', 'collector'],
    ['mutes: [{ bus: chunks_bus }]', 'chunk_bus'],
    ['enforce_from: { colector: 2026-01-01 }', 'collector'],
  ])('remarks on the slip in %j', async (yaml, meant) => {
    const { notices } = await load(yaml, { 'projects.csv': 'project_id,owner\ncollector,ingest-team\n' });
    expect(notices).toEqual([expect.stringMatching(`^busmatrix.yaml:1: .*did you mean "${meant}"`)]);
  });

  it('makes no remark on a bus that has an ADR, a built-in alias or a column of its own', async () => {
    const yaml = 'buses: { events_bus: { adr: ADR-1 }, sessions_bus: {} }\nsources: runs';
    const { notices } = await load(yaml, { 'projects.csv': 'project_id,Owner,Owners,Team\np,a,b,c\n' });
    expect(notices).toEqual([]);
  });

  it('remarks on a mistyped column of the registry', async () => {
    const { notices } = await load('', { 'projects.csv': 'project_id,write_buses,Shedule\np,,\n' });
    expect(notices.join()).toMatch(/projects.csv:1: .*"writes_buses".*projects.csv:1: .*"schedule"/);
  });

  it('remarks on an unreadable schedule in the registry', async () => {
    const { notices } = await load('', {
      'projects.csv': 'project_id,schedule\np,manual\nq,daily|Sat 09:00\n',
    });
    expect(notices).toEqual([
      expect.stringMatching(/^projects.csv:2: the schedule "manual" .* go unnoticed/),
    ]);
  });

  it('keeps numbers as they were typed, as values and as keys', async () => {
    const { config } = await load(
      'sources: [{ path: 007, project: 50.10 }]\nenforce_from: { 50.1: 2026-01-01, 50.10: 2026-02-01 }',
    );
    expect(config.sources).toMatchObject([{ path: '007', project: '50.10' }]);
    expect(config.enforce_from).toEqual({ '50.1': '2026-01-01', '50.10': '2026-02-01' });
  });

  it.each(['', '# nothing yet\n', '---\n', 'sources:\nbuses:\n'])(
    'takes %j for the defaults',
    async (yaml) => {
      expect((await load(yaml)).config).toMatchObject({ timezone: 'UTC', sources: [], buses: {} });
    },
  );
});

it.each(['utf-8', 'utf-16le', 'utf-16be', 'windows-1252'])('reads YAML and ADRs in %s', async (encoding) => {
  const saved = (text: string) => iconv.encode(text.replaceAll('\n', '\r\n'), encoding, { addBOM: true });
  const adr = saved('---\nid: ADR-0005\nstatus: Accepted\n---\n# Café\n');
  expect(await load(saved('name: Café\n'), { 'adr/bus.md': adr })).toMatchObject({
    config: { name: 'Café' },
    adrs: [{ id: 'ADR-0005', status: 'accepted', title: 'Café' }],
  });
});

describe('an ADR', () => {
  it.each([
    ['bus.md', '---\nid: 5\ntitle: ADR-5: A bus\nstatus: "accepted"\n---\n', 'accepted'],
    ['0005-bus.md', '# A bus\n\n* Status: accepted\n* Date: 2026-03-14\n', 'accepted'],
    ['bus.md', '# ADR 5: A bus\n\n**Status:** ✅ Accepted (2026-03-14)\n', 'accepted'],
    [
      'bus.md',
      '# 5. A bus\n\n## Status\n\nAccepted\n\nSupersedes [3. Old](3.md)\n\n## Context\n',
      'accepted',
    ],
    ['5.md', '## Status\n\nAccepted\n\nAmends [3](3.md)\n\nSuperseded by [9. New](9.md)\n', 'superseded'],
    [
      '5.md',
      'A bus\n=====\n\nStatus\n------\n\nAccepted\n\nContext\n-------\n\nCSV was superseded by it.',
      'accepted',
    ],
    ['5.md', '**Status**\n\nAccepted\n\n**Context**\n\nCSV was superseded by it.', 'accepted'],
    ['bus.md', '# A bus\n\n| ID | ADR-0005 |\n|---|---|\n| Status | Deprecated |\n', 'deprecated'],
    ['5.md', '# A bus\n\n| Status | Accepted |\n|---|---|\n| Date | 2026-03-14 |\n', 'accepted'],
    ['5.md', '# A bus\n\n| Status | Date |\n|---|---|\n| Accepted | 2026-03-14 |\n', 'accepted'],
    ['5.md', '# A bus\n\n| Date | Status |\n|---|---|\n| 2026-03-14 | Accepted |\n', 'accepted'],
    ['5.md', '## Status\n\nProposed\n\n## Decision\n\n- id: 42\n- status: accepted or refused\n', 'proposed'],
    ['5.md', '<!-- Status: accepted -->\nStatus: ~~Accepted~~ Deprecated\n', 'deprecated'],
    ['5.md', '## Status\n\n- [ ] Accepted\n- [x] Proposed\n', 'proposed'],
    ['5.md', '## Status\n\n- [x] Proposed\n- [X] Accepted\n- [ ] Superseded by\n', 'accepted'],
    ['5.md', '## Status\n\nAccepted\n\n- [x] Reviewed by security\n- [ ] Migrate readers\n', 'accepted'],
    ['5.md', '## Status\n\nProposed\n\n- [x] Accepted by Ann\n- [ ] Accepted by Bob\n', 'proposed'],
    ['5.md', '## Status\n\n- [x] Accepted\n- [x] Readers migrated\n', 'accepted'],
    ['5.md', '## Status\n\n- [x] Accepted\n\nSuperseded by ADR-9\n', 'superseded'],
    ['5.md', 'Status: Proposed [x] Accepted [ ]\n', 'proposed'],
    ['5.md', 'Status: Accepted, draft schema attached\n', 'accepted'],
    ['5.md', 'Status: [ ] Accepted [ ] Rejected\n', null],
    ['5.md', 'Status: accepted | rejected | proposed\n', null],
    ['5.md', 'Status: {Accepted / Rejected}\n', null],
    ['5.md', 'Status: Accepted, superseded by 9\n', 'superseded'],
    ['5.md', '# A bus\n\nWe accepted the risk.\n', null],
  ])('is read from %s: %j', (file, text, status) => {
    expect(parseAdr(text, `adr/${file}`)).toMatchObject({ id: 'ADR-0005', status });
  });

  it.each(['README.md', 'template.md', '2026-03-14-notes.md'])('is not made of %s', (file) => {
    expect(parseAdr('# Decisions\n\nStatus: accepted\n', file)).toBeNull();
  });
});
