import { hash } from 'node:crypto';
import type { Files } from './server';

const MINUTE = 60_000;
// A whole minute, so that no run of one minute lies across the edge of a chart's bucket.
const NOW = Math.floor(Date.now() / MINUTE) * MINUTE;

export const AWKWARD_IDS = ['gs://b/x', 'a+b c', '50%', 'a#b?c', 'año'];
export const CHUNKER_RUNS = 60;

export function minutesAgo(minutes: number): string {
  return new Date(NOW - minutes * MINUTE).toISOString();
}

/** A successful run of one minute that reads and writes nothing, unless `rest` says otherwise. */
export function record(project_id: string, run_id: string, startedAgo: number, rest: object = {}): object {
  const times = { ts_start: minutesAgo(startedAgo), ts_end: minutesAgo(startedAgo - 1) };
  return { project_id, run_id, status: 'success', ...times, inputs: [], outputs: [], ...rest };
}

type Row = [id: string, reads: string, writes: string];

export function portfolio(rows: Row[], records: (object | string)[], config = ''): Files {
  const lines = records.map((one) => (typeof one === 'string' ? one : JSON.stringify(one)));
  return {
    'busmatrix.yaml': `sources:\n  - path: runs.jsonl\n${config}`,
    'projects.csv': ['project_id,reads_buses,writes_buses', ...rows.map((row) => row.join(',')), ''].join(
      '\n',
    ),
    'runs.jsonl': [...lines, ''].join('\n'),
  };
}

function writes(bus: string, item_id: string): object {
  return { outputs: [{ bus, item_id }], manifest_pointer: `s3://manifests/${item_id}.json` };
}

function reads(bus: string, item_id: string): object {
  return { inputs: [{ bus, item_id }] };
}

function failedEmbedding(): object {
  return record('embedder', 'embed-broken', 30, {
    status: 'failed',
    ...reads('chunk_bus', 'chunk-3'),
    stages: [
      { name: 'load', status: 'success', ts_start: minutesAgo(30), ts_end: minutesAgo(29.8) },
      { name: 'embed', status: 'error', ts_start: minutesAgo(29.8) },
    ],
    errors: [
      {
        type: 'MODEL_FAILURE',
        stage: 'embed',
        message: 'The model refused a batch of 512 chunks',
        remediation_hint: 'Lower the batch size to 128',
      },
    ],
  });
}

/** chunker → chunk_bus → embedder → cluster_bus → reporter, with one fault of each kind around it. */
export function workshop(): Files {
  const rows: Row[] = [
    ['chunker', '', 'chunk_bus'],
    ['embedder', 'chunk_bus', 'cluster_bus'],
    ['reporter', 'cluster_bus', ''],
    ['rogue', '', ''],
    ['excused', '', ''],
    ['mended', '', ''],
    ['noisy', '', ''],
  ];
  const records = [
    ...Array.from({ length: CHUNKER_RUNS }, (_, n) =>
      record('chunker', `chunking-${n}`, 900 - 10 * n, writes('chunk_bus', `chunk-${n}`)),
    ),
    record('embedder', 'embed-fine', 600, {
      ...writes('cluster_bus', 'c-1'),
      ...reads('chunk_bus', 'chunk-1'),
    }),
    failedEmbedding(),
    record('rogue', 'rogue-1', 50, writes('ledger_bus', 'l-1')),
    record('excused', 'excused-1', 50, writes('ledger_bus', 'l-2')),
    record('mended', 'mended-1', 80, writes('ledger_bus', 'l-3')),
    record('mended', 'mended-2', 40),
    record('noisy', 'nul-1', 20, {
      status: 'error',
      errors: [{ message: `before\0after <b>bold</b> ${'x'.repeat(300)}` }],
    }),
    record('noisy', 'terse-1', 25, { status: 'error', notes: ['The disk was full'] }),
    '{"run_id": "torn", oops}',
    record('noisy', 'fine-1', 90),
  ];
  const waiver =
    'exceptions:\n  - { rule: undeclared-write, project: excused, adr: ADR-0001, until: 2999-01-01 }\n';
  return {
    ...portfolio(rows, records, waiver),
    'adr/ADR-0001.md': '---\nid: ADR-0001\nstatus: accepted\n---\n# Let excused write the ledger\n',
  };
}

/** One run with a log, and a manifest of two files, of which one was edited afterwards. */
export function evidenced(): Files {
  const outputs = ['out/kept.txt', 'out/edited.txt'].map((path) => ({ path }));
  const run = record('packer', 'packed', 60, {
    outputs,
    manifest_pointer: 'out/manifest.json',
    log_path: 'packed.log',
  });
  const listed = outputs.map((output) => ({ ...output, sha256: hash('sha256', 'as written') }));
  return {
    ...portfolio([['packer', '', '']], [run]),
    'out/kept.txt': 'as written',
    'out/edited.txt': 'edited',
    'out/manifest.json': JSON.stringify({
      run_id: 'packed',
      project_id: 'packer',
      inputs: [],
      outputs: listed,
      errors: [],
    }),
    'packed.log': Array.from({ length: 500 }, (_, n) => `line ${n}\n`).join(''),
  };
}

/** Each awkward id names a project, its run and its bus. */
export function awkward(): Files {
  return portfolio(
    AWKWARD_IDS.map((id) => [id, '', id]),
    AWKWARD_IDS.map((id) => record(id, id, 10, writes(id, 'item'))),
  );
}

/** 200 projects on 10 buses, of which project-77 is failing. */
export function crowded(): Files {
  const rows = Array.from({ length: 200 }, (_, n): Row => [
    `project-${n}`,
    n % 10 === 0 ? '' : `lane${(n % 10) - 1}_bus`,
    `lane${n % 10}_bus`,
  ]);
  return portfolio(rows, [record('project-77', 'crash', 10, { status: 'error' })]);
}
