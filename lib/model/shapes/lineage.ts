import * as z from 'zod';
import { jobRefShape, timeShape } from './common';
import { jobStateShape } from './jobs';

export const lineageShape = z.object({
  jobs: z.array(jobStateShape),
  datasets: z.array(
    z.object({ name: z.string().describe('Unique in this list'), bus: z.string().nullable() }),
  ),
  edges: z.array(
    jobRefShape.extend({
      dataset: z.string(),
      direction: z.enum(['read', 'write']),
      run_count: z.number(),
      last_used: timeShape.nullable(),
    }),
  ),
  overlaps: z
    .array(z.object({ written: z.string(), read: z.string() }))
    .describe('A written dataset, and another that is read and holds it or lies inside it'),
});
export type Lineage = z.infer<typeof lineageShape>;
