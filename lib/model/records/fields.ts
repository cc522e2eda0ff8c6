import { memoize } from '../../base/core/memoize';
import { foldName } from '../../base/text/words';

/** Each field, and the other names that producers give it, the preferred one first. */
const SPELLINGS = {
  run_id: [],
  project_id: ['project'],
  job: ['entrypoint', 'lane', 'operator', 'job_name'],
  parent_run_id: [],
  parent_project_id: [],
  ts_start: ['started_at', 'created_at', 'ts_started', 'start_time'],
  ts_end: ['ended_at', 'completed_at', 'finished_at', 'end_time'],
  status: ['result'],
  exit_code: ['exit_status', 'return_code'],
  inputs: [],
  outputs: ['output_artifacts'],
  manifest_pointer: ['manifest_path'],
  stage: [],
  stages: ['stage_results'],
  errors: ['error', 'error_message'],
  error_code: ['failure_code'],
  warnings: [],
  notes: [],
  counters: [],
  inputs_count: [],
  outputs_count: [],
  schema_versions: [],
  log_path: [],
  relative_to: [],
  environment: [],
  commit: ['git_commit', 'git_sha'],
  cost: [],
} satisfies Record<string, string[]>;

export type FieldName = keyof typeof SPELLINGS;
export const FIELD_NAMES = Object.keys(SPELLINGS) as FieldName[];

const BY_SPELLING = new Map(
  FIELD_NAMES.flatMap((field) =>
    [field, ...SPELLINGS[field]].map((spelling, rank) => [foldName(spelling), { field, rank }] as const),
  ),
);

export type JsonObject = Record<string, unknown>;
export type Fields = Partial<Record<FieldName, { key: string; rank: number; value: unknown }>>;

export const fieldOf = memoize((key) => BY_SPELLING.get(foldName(key)) ?? null);

/** A record's known fields. Null and blank text count as absent, so the next spelling is tried. */
export function readFields(record: JsonObject): Fields {
  const fields: Fields = {};
  for (const key in record) {
    const found = fieldOf(key);
    const value = record[key];
    if (!found || isAbsent(value)) continue;
    const chosen = fields[found.field];
    if (!chosen || found.rank < chosen.rank || (found.rank === chosen.rank && key > chosen.key)) {
      fields[found.field] = { key, rank: found.rank, value };
    }
  }
  return fields;
}

export function isAbsent(value: unknown): boolean {
  return value === null || value === undefined || (typeof value === 'string' && value.trim() === '');
}

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function asObject(value: unknown): JsonObject {
  return isObject(value) ? value : {};
}

export function asList(value: unknown): unknown[] {
  return Array.isArray(value) ? value : isAbsent(value) ? [] : [value];
}

/** Trimmed text from a string or a number, else null. */
export function asText(value: unknown): string | null {
  if (typeof value === 'number') return String(value);
  return typeof value === 'string' ? value.trim().toWellFormed() || null : null;
}

/** The first of these keys that holds text. */
export function textAt(object: JsonObject, ...keys: string[]): string | null {
  for (const key of keys) {
    const text = asText(object[key]);
    if (text !== null) return text;
  }
  return null;
}

/** Any value, for display. */
export function show(value: unknown): string {
  return typeof value === 'string' ? value : JSON.stringify(value);
}
