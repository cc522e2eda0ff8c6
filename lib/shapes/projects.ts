import { z } from 'zod';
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
  lifecycle: z.string(),
  schedule: z.string().nullable(),
  timezone: z.string().nullable(),
  depends_on: z.array(z.string()),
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
