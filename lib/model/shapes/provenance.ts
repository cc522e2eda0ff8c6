import * as z from 'zod';
import { runRefShape } from './common';

const versionShape = z.object({
  name: z.string(),
  bus: z.string().nullable(),
  run: runRefShape.nullable().describe('The run that made this version; null if none is known'),
});

export const provenanceShape = z.object({
  item: versionShape,
  upstream: z.array(versionShape),
  downstream: z.array(versionShape),
});
export type Provenance = z.infer<typeof provenanceShape>;
