import * as z from 'zod';
import { INCIDENT_KINDS } from '../../base/core/vocabulary';
import { jobRefShape, runRefShape, timeShape } from './common';

const troubleShape = z.object({
  kind: z.enum([...INCIDENT_KINDS, 'skipped']),
  project_id: z.string().nullable(),
  job: z.string().nullable(),
  bus: z.string().nullable(),
  run_id: z.string().nullable(),
  run: runRefShape
    .nullable()
    .describe('The run to open: the failed or lost one, or the last one before a silence'),
  summary: z.string(),
  detail: z.string().describe('What is wrong without who it is: for a failure, its error'),
  since: timeShape.nullable().describe('The start of its unbroken streak'),
});

export const incidentShape = troubleShape.extend({
  kind: z.enum(INCIDENT_KINDS),
  key: z.string().describe('Stays the same while the incident lasts'),
  rule: z.string().nullable(),
  owners: z.array(z.string()),
  streak: z.number().nullable().describe('Failed or lost runs in a row'),
  last_runs: z.array(runRefShape).describe('Of the job, up to 30, oldest first'),
  affected: z.array(z.string()).describe('The live projects downstream'),
  affected_jobs: z
    .array(jobRefShape)
    .describe('The live jobs downstream, in an order in which they can be run again'),
  symptoms: z
    .array(troubleShape)
    .describe('Failed, skipped and missed runs, parent runs and stale buses that follow from it'),
});
export type Incident = z.infer<typeof incidentShape>;

export const triageShape = z.object({
  incidents: z.array(incidentShape).describe('Worst first'),
  muted: z.array(incidentShape.extend({ muted_until: timeShape.nullable(), reason: z.string().nullable() })),
  unmonitored: z.object({
    projects: z.array(z.string()).describe('Live projects without a schedule, whose silence raises nothing'),
    jobs: z.array(jobRefShape).describe('Live jobs of other projects that no schedule covers'),
    buses: z
      .array(z.string())
      .describe("Buses in use without fresh_within, or whose writers' schedules cannot tell"),
  }),
});
export type Triage = z.infer<typeof triageShape>;

export const impactShape = z.object({
  id: z.string(),
  kind: z.enum(['project', 'bus']),
  job: z.string().nullable().describe('The one job that `jobs` is about, if one was asked for'),
  linked_jobs: z.number().describe("How many of the project's own jobs have a link to any job"),
  upstream: z.array(z.string()),
  downstream: z.array(z.string()),
  optional: z
    .object({ upstream: z.array(z.string()), downstream: z.array(z.string()) })
    .describe('Those of them that only an optional dependency leads to; the rest block'),
  jobs: z
    .object({ upstream: z.array(jobRefShape), downstream: z.array(jobRefShape) })
    .describe(
      "Linked by datasets, in an order in which they can run; without the job, or the project's own jobs",
    ),
});
export type Impact = z.infer<typeof impactShape>;

export const searchShape = z.object({
  projects: z.array(z.object({ project_id: z.string(), title: z.string().nullable() })),
  jobs: z.array(jobRefShape).describe("Without those that only have their project's name"),
  buses: z.array(z.string()),
  runs: z.array(runRefShape),
  items: z.array(
    z.object({
      name: z.string(),
      bus: z.string().nullable(),
      project_id: z.string().nullable().describe('Set for a relative path of a project that has no root'),
      run: runRefShape.nullable().describe('Its latest writer, or else reader'),
    }),
  ),
});
export type SearchResult = z.infer<typeof searchShape>;
