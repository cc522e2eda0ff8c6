import * as z from 'zod';
import { INVARIANTS, STATUSES, VERDICTS } from '../../base/core/vocabulary';

export const timeShape = z.string().describe('ISO 8601, in UTC');
export const statusShape = z.enum(STATUSES);
export const verdictShape = z.enum(VERDICTS);
export const invariantShape = z.enum(INVARIANTS);
export const statusCountsShape = z.record(statusShape, z.number());
export type StatusCounts = z.infer<typeof statusCountsShape>;

export const windowShape = z.object({ from: timeShape, to: timeShape });

export const jobRefShape = z.object({ project_id: z.string(), job: z.string() });
export type JobRef = z.infer<typeof jobRefShape>;

/** Enough of a run to link to it and to draw it in a strip. */
export const runRefShape = z.object({
  id: z.string(),
  run_id: z.string(),
  project_id: z.string(),
  job: z.string(),
  status: statusShape,
  ts: timeShape.nullable().describe('The start, or the end of a run that has no start'),
  duration_ms: z.number().nullable(),
});
export type RunRef = z.infer<typeof runRefShape>;

export const problemShape = z.object({
  type: z.string(),
  title: z.string(),
  status: z.number(),
  detail: z.string(),
  code: z.string(),
});
export type Problem = z.infer<typeof problemShape>;
