import * as z from 'zod';
import { invariantShape, jobRefShape, runRefShape, statusShape, timeShape, verdictShape } from './common';

const pointerShape = z.object({
  bus: z.string().nullable(),
  item_id: z.string().nullable(),
  path: z.string().nullable().describe('As the producer wrote it'),
});

export const runShape = z.object({
  id: z.string().describe('Stable and safe in a URL'),
  run_id: z.string(),
  project_id: z.string(),
  job: z.string(),
  status: statusShape,
  source_status: z.string().nullable(),
  ts_start: timeShape.nullable(),
  ts_end: timeShape.nullable(),
  duration_ms: z.number().nullable(),
  inputs: z.array(pointerShape),
  outputs: z.array(pointerShape),
  manifest_pointer: z.string().nullable(),
  invariants: z.record(invariantShape, verdictShape),
  error: z.string().nullable().describe('The first error, in one line'),
});
export type Run = z.infer<typeof runShape>;

export const runListShape = z.object({
  runs: z.array(runShape),
  total: z.number(),
  total_is_exact: z.boolean(),
  next_cursor: z.string().nullable(),
});
export type RunList = z.infer<typeof runListShape>;

export const runErrorShape = z.object({
  type: z.string().nullable(),
  stage: z.string().nullable(),
  message: z.string().nullable(),
  remediation_hint: z.string().nullable(),
  evidence: z.string().nullable(),
  trace: z.string().nullable(),
});
export type RunError = z.infer<typeof runErrorShape>;

export const stageShape = z.object({
  name: z.string(),
  status: statusShape,
  source_status: z.string().nullable(),
  ts_start: timeShape.nullable(),
  ts_end: timeShape.nullable(),
});
export type Stage = z.infer<typeof stageShape>;

export const datasetFactsShape = z.object({
  schema: z.array(
    z.object({ name: z.string(), type: z.string().nullable(), description: z.string().nullable() }),
  ),
  row_count: z.number().nullable(),
  failed_assertions: z.array(z.object({ assertion: z.string(), column: z.string().nullable() })),
});
export type DatasetFacts = z.infer<typeof datasetFactsShape>;

export const linkedPointerShape = pointerShape.extend({
  selector: z.string().nullable(),
  ignored: z.string().nullable().describe('Why it is no read or write: staged, not_written or missing'),
  runs: z.array(runRefShape).describe('For an input the run that wrote it; for an output its first readers'),
  facts: datasetFactsShape.nullable().describe("What the run's OpenLineage events say of the dataset"),
});
export type LinkedPointer = z.infer<typeof linkedPointerShape>;

const violationShape = z.object({
  rule: z.string(),
  severity: z.enum(['error', 'warning']),
  invariant: invariantShape.nullable(),
  bus: z.string().nullable(),
  message: z.string(),
  fix: z.string(),
  waived_by: z.string().nullable(),
  item: z.string().nullable().describe('For hash-mismatch: the file, as /provenance takes it'),
});

const manifestShape = z.object({
  path: z.string(),
  via: z.enum(['record', 'index', 'artifact']).describe('What names it'),
  state: z
    .enum(['present', 'cleaned', 'absent', 'unknown'])
    .describe('cleaned: it was seen, and is gone now'),
  note: z.string().nullable(),
  seen_at: timeShape.nullable(),
  run_id: z.string().nullable(),
  lacks: z.array(z.string()),
  files: z.array(
    z.object({
      path: z.string(),
      name: z.string().describe('As /provenance takes it'),
      bus: z.string().nullable(),
      expected: z.string().nullable(),
      actual: z.string().nullable(),
      result: z.enum(['match', 'mismatch', 'superseded', 'gone', 'unknown', 'unchecked']),
      note: z.string().nullable(),
    }),
  ),
});

const causeLinkShape = z.object({
  run: runRefShape,
  via: z.enum(['data', 'child']).describe('The next run lacked its output, or was its parent'),
  bus: z.string().nullable().describe('The bus that it failed to write'),
  dataset: z.string().nullable().describe('What the next run lacked'),
  error: z.string().nullable(),
});
export type CauseLink = z.infer<typeof causeLinkShape>;

const diagnosisShape = z.object({
  causes: z
    .array(
      z.object({
        run: runRefShape,
        bus: z.string().describe('The bus that it failed to write'),
        error: z.string().nullable(),
      }),
    )
    .describe('Those of cause_chain that failed to write a bus'),
  cause_chain: z
    .array(causeLinkShape)
    .describe('The failures that likely led to this one, the first cause first'),
  is_current: z.boolean().describe('The job has not succeeded since'),
  recovered_by: runRefShape.nullable(),
  downstream: z.array(z.string()).describe('The projects that it blocks while it lasts'),
  affected_jobs: z
    .array(jobRefShape)
    .describe('The jobs that it blocks, in an order in which they can be run again'),
  last_success: runRefShape.nullable(),
  changes: z
    .array(
      z.object({
        kind: z.enum(['commit', 'schema', 'inputs', 'duration', 'counter', 'environment']),
        name: z.string(),
        before: z.string().nullable(),
        after: z.string().nullable(),
      }),
    )
    .describe('Since that success'),
  occurrences: z
    .object({
      count: z.number(),
      is_exact: z.boolean(),
      first: timeShape.nullable(),
      last: timeShape.nullable(),
    })
    .describe("Of this error, in the job's runs"),
});

export const runDetailShape = runShape.extend({
  inputs: z.array(linkedPointerShape),
  outputs: z.array(linkedPointerShape),
  errors: z.array(runErrorShape),
  warnings: z.array(runErrorShape),
  notes: z.array(z.string()),
  stages: z.array(stageShape),
  counters: z.record(z.string(), z.string().or(z.number())),
  schema_versions: z.array(z.string()),
  environment: z.record(z.string(), z.string()),
  log_path: z.string().nullable(),
  log: z
    .object({
      path: z.string(),
      tail: z.string().nullable(),
      is_cut: z.boolean(),
      problem: z.string().nullable().describe('Why there is no tail'),
    })
    .nullable(),
  manifests: z.array(manifestShape),
  diagnosis: diagnosisShape.nullable().describe('For a failed or lost run'),
  verdicts: z.array(
    z.object({
      invariant: invariantShape,
      verdict: verdictShape,
      evidence: z.array(z.string()).describe('What was seen, or what is missing'),
    }),
  ),
  violations: z.array(violationShape),
  attempts: z.array(runRefShape).describe('The other attempts with this run_id'),
  parent: z
    .object({ run_id: z.string(), job: z.string().nullable(), run: runRefShape.nullable() })
    .nullable(),
  children: z.array(runRefShape),
  descendants: z
    .array(runRefShape.extend({ depth: z.number().describe('1 for a child'), error: z.string().nullable() }))
    .describe('Up to 2,000, each before its own children'),
  source_job: z.string().describe('The name that its records give the job'),
  job_runs: z.array(runRefShape).describe("The job's runs around this one, oldest first"),
  records: z.array(
    z.object({ file: z.string(), line: z.number(), received_at: timeShape, text: z.string() }),
  ),
});
export type RunDetail = z.infer<typeof runDetailShape>;
