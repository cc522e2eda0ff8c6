import { stringify } from 'yaml';
import { BUS_NAMES, busNamed, indexFile, itemsFolder } from './buses';
import { DAY, isoDate } from './clock';
import { CONTRACTS, SCHEMA_OF_BUS } from './contracts';
import { PRODUCERS_MOUNT } from './format-paths';
import { COST_CENTERS, NOT_YET_RUNNING, PROJECTS, rootOf, type Registration } from './projects';
import { RECORD_LOCATIONS } from './records';
import type { Files } from './run';
import { cronOf } from './schedule';
import { WAREHOUSE, warehouseJobs } from './warehouse';

/** What the portfolio's owners wrote: the configuration, the registry and the ADRs. */
export function declarationFiles(now: number): Files {
  return new Map([
    ['busmatrix.yaml', configuration(now)],
    ['projects.csv', registry(now)],
    ...DECISIONS.map(({ id, file, title, status, text }): [string, string] => [
      `adr/${file}.md`,
      `---\n${stringify({ id, status })}---\n\n# ${id}: ${title}\n\n${text}\n`,
    ]),
  ]);
}

function configuration(now: number): string {
  const buses = BUS_NAMES.map((name) => {
    const { adr, freshWithin } = busNamed(name);
    return [
      name,
      {
        adr,
        schema: SCHEMA_OF_BUS[name],
        paths: [`${itemsFolder(name)}/**`],
        index: indexFile(name),
        fresh_within: freshWithin,
      },
    ];
  });
  return stringify({
    name: 'Sample portfolio',
    registry: ['projects.csv', 'projects/*/product-manifest.yaml'],
    path_map: { [PRODUCERS_MOUNT]: '.' },
    buses: Object.fromEntries(buses),
    jobs: warehouseJobs(now),
    contracts: CONTRACTS,
    policies: [
      {
        id: 'sla-floor',
        when: 'has(project.sla_percent)',
        expression: 'project.sla_percent >= 99.0',
        severity: 'warning',
        message: 'An SLA of at least 99%',
        fix: 'Raise the SLA in its product-manifest.yaml.',
      },
    ],
    exceptions: [
      {
        rule: 'side-channel',
        project: 'usage_report',
        other_project: 'gpt_eventbus',
        adr: 'ADR-0003',
        until: isoDate(now + 90 * DAY),
      },
    ],
  });
}

function registry(now: number): string {
  const rows = PROJECTS.map((project) => registryRow(project, 'ga', cronOf(project, now)));
  const draft = registryRow(NOT_YET_RUNNING, 'draft', '');
  const table = [
    Object.keys(draft),
    ...[...rows, registryRow(WAREHOUSE, 'ga', ''), draft].map((row) => Object.values(row)),
  ];
  // No cell holds a comma, a quote or a line break.
  return table.map((cells) => `${cells.join()}\n`).join('');
}

function registryRow(project: Registration, lifecycle: string, schedule: string): Record<string, string> {
  return {
    project_id: project.id,
    title: project.title,
    owner: project.owner,
    group: project.group,
    cost_center: COST_CENTERS[project.owner] ?? '',
    bus_role: roleOf(project),
    reads_buses: project.reads.join('|'),
    writes_buses: project.writes.join('|'),
    root: rootOf(project),
    run_record_location: project === NOT_YET_RUNNING ? '' : RECORD_LOCATIONS[project.dialect],
    entrypoints: project.job,
    smoke_test: 'make smoke',
    schema_versions: project.writes.map((bus) => busNamed(bus).schema).join('|'),
    lifecycle,
    schedule,
  };
}

function roleOf({ reads, writes }: Registration): string {
  if (writes.length === 0) return 'consumer';
  return reads.length === 0 ? 'producer' : 'transformer';
}

const DECISIONS = [
  {
    id: 'ADR-0001',
    file: '0001-buses',
    title: 'Data crosses between projects only on buses',
    status: 'accepted',
    text: "Projects that read each other's folders broke whenever one moved a file. Each now declares its buses.",
  },
  {
    id: 'ADR-0002',
    file: '0002-news-bus',
    title: 'Add news_bus',
    status: 'accepted',
    text: 'Articles are neither chat events nor chunks, and they live in an object store. They get news_bus.',
  },
  {
    id: 'ADR-0003',
    file: '0003-account-list',
    title: 'usage_report may read the account list of gpt_eventbus',
    status: 'accepted',
    text: 'No bus carries accounts yet. Until they are on ledger_bus, the report reads the file in place.',
  },
  {
    id: 'ADR-0004',
    file: '0004-embedding-cache',
    title: 'search_indexer may read the embedding cache of kb_chunks',
    status: 'proposed',
    text: 'It would save embedding each chunk twice, but would tie the indexer to a private file format.',
  },
];
