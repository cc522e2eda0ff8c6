import * as z from 'zod';
import { STATUSES } from '../../base/core/vocabulary';

const id = z.string().min(1);
const time = z.string().or(z.number()).describe('ISO 8601, or epoch seconds or milliseconds');

const pointer = z.union([
  z.string().describe('A path'),
  z.looseObject({
    bus: id.optional(),
    item_id: id.optional(),
    item_ids: z.array(id).optional(),
    path: id
      .optional()
      .describe("Relative to the project's root, absolute, or a name such as s3://bucket/key"),
    selector: z.unknown().optional().describe('A query that stands for the items'),
    manifest_path: id.optional(),
    schema_version: z.string().or(z.number()).optional(),
    promotion_status: z
      .string()
      .optional()
      .describe('staged and not_written mean that the output was not published'),
    resolution: z.string().optional().describe('missing means that the input was not there'),
  }),
]);

const problem = z.union([
  z.string(),
  z.looseObject({
    type: z.string().optional(),
    stage: z.string().optional(),
    message: z.string().optional(),
    remediation_hint: z.string().optional(),
    evidence: z.unknown().optional(),
    trace: z.string().optional(),
  }),
]);

/** The form to write new records in. The reader takes many other spellings too. */
export const runRecordShape = z.looseObject({
  run_id: id,
  project_id: id,
  job: id.optional().describe("The project's id by default"),
  parent_run_id: id.optional().describe('The run that started this one'),
  parent_project_id: id.optional().describe("That run's project, if it is another"),
  ts_start: time,
  ts_end: time.nullish().describe('Absent while the run goes on'),
  status: z.enum(STATUSES),
  exit_code: z.number().nullish().describe('Any but 0 makes a success an error'),
  inputs: z.array(pointer).describe('An empty list says that the run read nothing'),
  outputs: z.array(pointer).optional(),
  manifest_pointer: id.nullish().describe("The run's manifest; needed when it writes a bus"),
  stages: z
    .array(
      z.looseObject({
        name: id,
        status: z.string().optional(),
        ts_start: time.nullish(),
        ts_end: time.nullish(),
      }),
    )
    .optional(),
  errors: z.array(problem).optional(),
  warnings: z.array(problem).optional(),
  counters: z.record(z.string(), z.number()).optional(),
  schema_versions: z.union([z.array(z.string()), z.record(z.string(), z.string().or(z.number()))]).optional(),
  log_path: id.optional(),
  relative_to: z
    .literal('portfolio')
    .optional()
    .describe("Paths start from the portfolio folder, not the project's root"),
  environment: z.record(z.string(), z.unknown()).optional().describe('git_commit is compared between runs'),
  cost: z.number().optional().describe("What the run cost, in the portfolio's currency"),
});
