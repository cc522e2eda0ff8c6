import * as z from 'zod';
import { SCOPES } from '../../base/core/vocabulary';
import { invariantShape, statusCountsShape, timeShape, verdictShape, windowShape } from './common';
import { runShape } from './runs';

export const overviewShape = z.object({
  window: windowShape,
  runs: statusCountsShape.describe('In the window'),
  recent_failures: z.array(runShape).describe('The newest 10 failed or lost runs in the window'),
  invariants: z.array(
    z.object({ invariant: invariantShape, title: z.string(), counts: z.record(verdictShape, z.number()) }),
  ),
  projects: z.object({
    registered: z.number(),
    silent: z.array(z.string()).describe('Registered projects that have no run at all'),
  }),
});
export type Overview = z.infer<typeof overviewShape>;

export const progressShape = z.object({ task: z.string(), done: z.number(), total: z.number().nullable() });
export type Progress = z.infer<typeof progressShape>;

export const serverStatusShape = z.object({
  name: z.string().describe("The portfolio's name: its folder's, unless configured"),
  sample: z.boolean(),
  version: z.string(),
  access: z.object({
    signed_in: z.boolean().describe('False on a server that asks for no token'),
    scope: z.enum(SCOPES),
    name: z.string().nullable(),
  }),
  revision: z.string().describe('Changes whenever stored data or the registry does'),
  has_runs: z.boolean(),
  last_run_at: timeShape.nullable(),
  last_scan_at: timeShape.nullable(),
  progress: progressShape.nullable().describe('Long work that is under way'),
  quarantined: z.number(),
  error: z
    .string()
    .nullable()
    .describe('Why the last scan failed, or why the last good registry is in force'),
  notices: z.array(z.string()),
  buses: z.array(z.string()).describe('The ten built-in buses, then the others in use'),
  listed_buses: z
    .array(z.string())
    .describe(
      'Those that the dashboard lists: all, or if no built-in bus is in use, run_records and the others',
    ),
});
export type ServerStatus = z.infer<typeof serverStatusShape>;
