import * as z from 'zod';
import { edgeShape } from './buses';
import { runRefShape } from './common';

export const projectShape = z.object({
  project_id: z.string(),
  title: z.string().nullable(),
  reads_buses: z.array(z.string()).nullable().describe('null when the declaration is absent'),
  writes_buses: z.array(z.string()).nullable(),
  bus_role: z.string().nullable(),
  root: z.string().nullable(),
  run_record_location: z.string().nullable(),
  aliases: z.array(z.string()),
  entrypoints: z.array(z.string()),
  smoke_test: z.string().nullable(),
  schema_versions: z.array(z.string()),
  owner: z.string().nullable(),
  group: z.string().nullable(),
  lifecycle: z.string().describe('Its present state'),
  stated_lifecycle: z
    .string()
    .nullable()
    .describe('What the registry says; recorded transitions come after it'),
  schedule: z.string().nullable(),
  schedule_words: z.string().nullable().describe('null without a schedule, or with one that cannot be read'),
  schedule_timezone: z.string().nullable().describe('The time zone of schedule_words'),
  timezone: z.string().nullable(),
  depends_on: z.array(z.string()),
  dependencies: z
    .array(z.object({ project_id: z.string(), type: z.string().nullable(), blocking: z.boolean() }))
    .describe('depends_on, in full'),
  requires: z.array(z.string()).describe('Assets, such as summary@^1.0.0'),
  version: z.string().nullable(),
  sla_percent: z.number().nullable(),
  performance_budget_ms: z.number().nullable(),
  classification: z.string().nullable(),
  links: z.array(z.object({ name: z.string(), url: z.string() })),
  endpoints: z.array(
    z.object({ path: z.string(), protocol: z.string().nullable(), health_check: z.string().nullable() }),
  ),
  source: z.enum(['registry', 'manifest', 'api']),
  cost_center: z.string().nullable(),
  enforce_from: z.string().nullable(),
  extra: z.record(z.string(), z.string()).describe("The registry's other columns"),
  admission: z
    .array(z.object({ requirement: z.string(), column: z.string(), met: z.boolean() }))
    .describe('What a bus writer needs'),
  last_run: runRefShape.nullable(),
});
export type ProjectView = z.infer<typeof projectShape>;

export const projectListShape = z.object({
  projects: z.array(projectShape),
  unregistered: z.array(z.string()).describe('Ids that have runs and no row in the registry'),
});
export type ProjectList = z.infer<typeof projectListShape>;

export const projectDetailShape = z.object({
  project_id: z.string(),
  project: projectShape.nullable().describe('null when it has runs and no row in the registry'),
  edges: z.array(edgeShape),
});
export type ProjectDetail = z.infer<typeof projectDetailShape>;
