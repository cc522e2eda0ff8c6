import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { globSync } from 'tinyglobby';

export interface CorpusSet {
  name: string;
  /** Globs of the files or folders to name on the command line. */
  inputs: string;
  /** For records that name no project. */
  project?: string;
}

export interface Expected {
  distinct_runs: number;
  runs_per_source_status: Record<string, number>;
  runs_per_project: Record<string, number>;
  sample_runs: { run_id: string; status: string; start: string | null; end: string | null }[];
}

const STATUS_FILES = 'data/lcd/runs/*/registry/run_status.json';

export const SETS: CorpusSet[] = [
  { name: 'knowledge-inspect/v1-produced', inputs: 'artifacts/run_records', project: 'kb' },
  { name: 'knowledge-inspect/v2-produced', inputs: 'artifacts/run_records' },
  { name: 'media_monitor/wrapper-produced', inputs: 'storage/observability/run_records.jsonl' },
  { name: 'lcd-kb/committed', inputs: STATUS_FILES, project: 'lcd' },
  { name: 'lcd-kb/lifecycle-produced', inputs: STATUS_FILES, project: 'lcd' },
  { name: 'marquez/seed', inputs: '*' },
  { name: 'marquez/test-resources', inputs: '*' },
  { name: 'openlineage-compat/airflow', inputs: '*' },
  { name: 'openlineage-compat/spark-hive', inputs: '*' },
];

const CORPUS = resolve(import.meta.dirname, '../..', process.env.BUSMATRIX_SHARED || '../shared', 'corpus');
if (!existsSync(CORPUS)) {
  throw new Error(`No corpus at ${CORPUS}. Set BUSMATRIX_SHARED to the folder that holds corpus/.`);
}

export function expectedOf(set: CorpusSet): Expected {
  return JSON.parse(readFileSync(join(CORPUS, set.name, 'expected.json'), 'utf8'));
}

/** Copies a set without its notes and answers, and returns the paths to import. */
export function copySet(set: CorpusSet, dir: string): string[] {
  const source = join(CORPUS, set.name);
  // By content, so that a read-only corpus gives a copy that can be removed.
  for (const file of globSync('**', { cwd: source, dot: true, ignore: ['SOURCE.txt', 'expected.json'] })) {
    mkdirSync(dirname(join(dir, file)), { recursive: true });
    writeFileSync(join(dir, file), readFileSync(join(source, file)));
  }
  return globSync(set.inputs, {
    cwd: dir,
    absolute: true,
    onlyFiles: false,
    expandDirectories: false,
  }).sort();
}
