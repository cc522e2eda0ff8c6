import { NO_ERROR, readDetails } from './details';
import { applyMap, type ReadContext } from './dialect';
import { asObject, asText, isObject, readFields, textAt, type Fields, type JsonObject } from './fields';
import { isLineageEvent, readLineageEvent } from './openlineage';
import { Refusal, type ParsedRecord } from './parsed-record';
import { readPointers } from './pointers';
import { requireTime } from './read-time';
import { readRunStatus } from './run-status';

export type ReadOutcome =
  /** `parsed` is null for an event that is kept and makes no run. */
  | { refused: null; parsed: ParsedRecord | null; isRecordLike: boolean }
  /** `isForbidden`: the record is sound, but the sender's token is for another project. */
  | { refused: string; isRecordLike: boolean; isForbidden?: true };

/**
 * Reads a parsed record of any dialect. `text` is its source, where a numeric id still has all its digits.
 * `isRecordLike` tells a run record from the other JSON that lies in the same folders.
 */
export function readRecord(value: unknown, text: string, context: ReadContext): ReadOutcome {
  if (!isObject(value)) return { refused: 'not a JSON object', isRecordLike: false };
  const { dialect, file } = context;
  let isRecordLike = true;
  try {
    if (!dialect.map?.run_id && isLineageEvent(value)) {
      return {
        refused: null,
        parsed: readLineageEvent(value, mappedFields(value, context), context),
        isRecordLike,
      };
    }
    isRecordLike = false;
    const fields = readFields(value);
    if (dialect.map) applyMap(fields, value, dialect.map, file);
    isRecordLike = Boolean(
      fields.run_id && (fields.status ?? fields.exit_code ?? fields.ts_start ?? fields.ts_end),
    );
    return { refused: null, parsed: readRun(fields, text, context), isRecordLike };
  } catch (error) {
    if (error instanceof Refusal) return { refused: error.message, isRecordLike };
    throw error;
  }
}

/** Only what the map finds in an event, since the same map may be meant for run records in the same files. */
function mappedFields(event: JsonObject, { dialect, file }: ReadContext): Fields {
  const fields: Fields = {};
  if (dialect.map) applyMap(fields, event, dialect.map, file);
  return Object.fromEntries(Object.entries(fields).filter(([, field]) => field !== undefined));
}

function readRun(fields: Fields, text: string, { dialect, timezone, statusMap }: ReadContext): ParsedRecord {
  const runId = readId(fields.run_id, text, []);
  if (runId === null) {
    throw new Refusal(
      fields.run_id ? 'run_id is neither text nor a number' : 'no run id: the record has no run_id',
    );
  }
  const named = readId(fields.project_id, text, ['project_id', 'id']);
  const project = named ?? dialect.project;
  if (project === undefined) {
    throw new Refusal(
      "no project: the record has no project_id; set the source's `project` or pass --project",
    );
  }

  const maps = [dialect.status_map, statusMap];
  const details = readDetails(fields, timezone, maps);
  const { status, word, isUnmapped, failingExitCode } = readRunStatus(fields, details.errors ?? [], maps);
  if (isUnmapped && word !== null) details.unmappedStatus = word;
  if (failingExitCode !== null && !details.errors?.length)
    details.errors = [{ ...NO_ERROR, message: `It exited with code ${failingExitCode}.` }];
  const parentId = readId(fields.parent_run_id, text, []);
  if (parentId !== null)
    details.parent = { runId: parentId, project: readId(fields.parent_project_id, text, []), job: null };
  const start = fields.ts_start ? requireTime(fields.ts_start.key, fields.ts_start.value, timezone) : null;
  const end = fields.ts_end ? requireTime(fields.ts_end.key, fields.ts_end.value, timezone) : null;
  const outputs = fields.outputs?.value;
  return {
    runId,
    project,
    projectIsImplied: named === null,
    isLineage: false,
    job: readId(fields.job, text, ['entrypoint_name', 'name']),
    start,
    // Some producers stamp the end before the work begins; "running" is then the part to believe.
    end: status === 'running' ? null : end,
    seen: end,
    status,
    sourceStatus: word ?? asText(fields.exit_code?.value),
    inputs: readPointers(fields.inputs?.value),
    outputs: readPointers(outputs),
    manifest: readManifestPointer(fields.manifest_pointer?.value) ?? asText(asObject(outputs).manifest_path),
    details,
  };
}

function readManifestPointer(value: unknown): string | null {
  return isObject(value)
    ? textAt(value, 'path', 'manifest_path')
    : typeof value === 'string'
      ? asText(value)
      : null;
}

function readId(field: Fields['run_id'], text: string, innerKeys: string[]): string | null {
  const object: JsonObject = asObject(field?.value);
  const value = isObject(field?.value) ? innerKeys.map((key) => object[key]).find(asText) : field?.value;
  if (typeof value !== 'number') return asText(value);
  // JSON.parse turns 50.10 into 50.1 and rounds long numbers, but ids are text.
  const literals = [...text.matchAll(/"([^"\\]{1,100})"\s*:\s*(-?\d[\d.eE+-]*)/g)].filter(
    ([, , digits]) => Number(digits) === value,
  );
  return (literals.find(([, key]) => key === field?.key) ?? literals[0])?.[2] ?? String(value);
}
