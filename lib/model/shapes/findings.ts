import * as z from 'zod';
import { invariantShape, timeShape } from './common';

export const findingShape = z.object({
  rule: z.string(),
  severity: z.enum(['error', 'warning']),
  state: z.enum(['open', 'resolved']),
  project_id: z.string().nullable(),
  bus: z.string().nullable(),
  message: z.string(),
  fix: z.string(),
  count: z.number(),
  run_ids: z.array(z.string()).describe('The newest 20'),
  first_seen: timeShape.nullable(),
  last_seen: timeShape.nullable(),
  waived_by: z.string().nullable(),
  waived_until: timeShape.nullable(),
  enforced: z.boolean().describe('False when its runs began before enforce_from'),
  title: z.string().describe("The rule's name in words"),
  invariant: invariantShape.nullable(),
  assets: z.array(z.string()).describe('The ids of the contract assets that it is about'),
  file: z.string().nullable().optional().describe('With places=true: where to look'),
  line: z.number().nullable().optional(),
  runs: z.array(z.object({ id: z.string(), run_id: z.string() })).describe('The same runs as run_ids'),
  examples: z.array(z.string()).describe('Distinct things seen, newest first'),
  items: z
    .array(z.string())
    .optional()
    .describe('For hash-mismatch: the first file of each of those runs, as /provenance takes it'),
});
export type Finding = z.infer<typeof findingShape>;

export const findingListShape = z.object({ findings: z.array(findingShape) });
export type FindingList = z.infer<typeof findingListShape>;
