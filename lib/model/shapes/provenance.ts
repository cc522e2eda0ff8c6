import * as z from 'zod';
import { jobRefShape, runRefShape, timeShape } from './common';

const versionShape = z.object({
  name: z.string().describe("Its path or dataset name, or else the item's id"),
  item_id: z.string().nullable(),
  bus: z.string().nullable(),
  project_id: z.string().nullable().describe('Set for a relative path of a project that has no root'),
  run: runRefShape.nullable().describe('The run that made this version; null if none is known'),
  written_at: timeShape.nullable(),
  superseded: z.boolean().describe('The item has a newer version'),
  fails_checksum: z.boolean(),
  out_of_date: z
    .boolean()
    .describe('An input, directly or through others, has a newer version or fails its checksum'),
  reason: z.string().nullable().describe('Why it is out of date'),
});
export type ItemVersion = z.infer<typeof versionShape>;

const relativeShape = versionShape.extend({
  is_direct: z.boolean().describe('One run lies between it and the item'),
});
export type RelatedVersion = z.infer<typeof relativeShape>;

export const provenanceShape = z.object({
  item: versionShape,
  upstream: z.array(relativeShape).describe('The versions that it was made from, nearest first'),
  downstream: z
    .array(relativeShape)
    .describe('The items that were made from it, in an order in which they can be made again'),
  jobs: z.array(jobRefShape).describe('The jobs to run again if the item was bad, in order'),
  is_complete: z
    .boolean()
    .describe(
      'False if a limit cut the search short. Entries may then be missing, or be out of date unmarked',
    ),
  notes: z.array(z.string()).describe('What the answer leaves out or cannot know'),
});
export type Provenance = z.infer<typeof provenanceShape>;
