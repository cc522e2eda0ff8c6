import * as z from 'zod';
import { runRefShape, statusCountsShape, timeShape, windowShape } from './common';

export const edgeShape = z.object({
  project_id: z.string(),
  bus: z.string(),
  direction: z.enum(['read', 'write']),
  declared: z.boolean(),
  observed: z.boolean(),
  run_count: z.number(),
  last_used: timeShape.nullable(),
});
export type Edge = z.infer<typeof edgeShape>;

export const busShape = z.object({
  bus: z.string(),
  built_in: z.boolean(),
  known: z.boolean().describe('Built in, or authorised by an accepted ADR'),
  adr: z.string().nullable(),
  paths: z.array(z.string()),
  index: z.string().nullable(),
  index_entries: z.number().nullable(),
  index_problem: z.string().nullable(),
  writers: z.array(edgeShape),
  readers: z.array(edgeShape.extend({ backlog: z.number().nullable(), oldest_unread: timeShape.nullable() })),
  last_write: timeShape.nullable().describe('The latest successful write'),
  fresh_within_ms: z.number().nullable(),
  fresh_by_schedule: z
    .object({
      schedules: z
        .array(
          z.object({
            project_id: z.string(),
            job: z.string().nullable(),
            words: z.string(),
            timezone: z.string(),
          }),
        )
        .describe("Of its writers; job is null for a project's schedule"),
      due: timeShape.nullable().describe('The first due time that no write has met'),
      problem: z.string().nullable().describe('Why the schedules cannot tell whether it is fresh'),
    })
    .nullable()
    .describe('null unless its fresh_within is schedule'),
  stale: z
    .boolean()
    .nullable()
    .describe("null without fresh_within, without any write, or if its writers' schedules cannot tell"),
  backlog: z.number().nullable(),
  runs: statusCountsShape.describe('In the window'),
  last_runs: z.array(runRefShape).describe('Up to 30, oldest first, whatever the window'),
});
export type Bus = z.infer<typeof busShape>;

export const busListShape = z.object({ window: windowShape, buses: z.array(busShape) });
export type BusList = z.infer<typeof busListShape>;

export const busDetailShape = busShape.extend({
  window: windowShape,
  bucket_ms: z.number(),
  series: z.array(
    z.object({
      ts: timeShape.describe("The bucket's start"),
      runs: statusCountsShape,
      written: z.number().describe('Items that successful runs wrote'),
      read: z.number().describe('Items that successful runs read'),
      backlog: z
        .array(z.object({ project_id: z.string(), items: z.number().nullable() }))
        .describe("For each declared reader, at the bucket's end"),
    }),
  ),
});
export type BusDetail = z.infer<typeof busDetailShape>;

export const itemListShape = z.object({
  items: z.array(
    z.object({
      item_id: z.string().nullable(),
      path: z.string().nullable(),
      written_at: timeShape.nullable(),
      writer: runRefShape
        .nullable()
        .describe('Of its latest version; null for an entry that no run accounts for'),
      readers: z.array(runRefShape).describe("Each project's first run that read this version"),
      indexed: z.boolean().nullable().describe('null when the bus has no index that can be read'),
      absent: z.boolean().describe('The index lists it, and its file is not there'),
    }),
  ),
  has_more: z.boolean(),
});
export type ItemList = z.infer<typeof itemListShape>;
