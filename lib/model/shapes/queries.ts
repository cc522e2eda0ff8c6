import * as z from 'zod';
import { FAILED, LINEAGE_FORMATS, SNAPSHOT_FORMATS, STATUSES, type Status } from '../../base/core/vocabulary';
import { DATE_ORDERS } from '../../base/time/written-date';

// The options of reports. The CLI's flags and the API's query strings are both parsed with these.

const text = z.string().trim().min(1).optional();
const flag = z.union([z.boolean(), z.stringbool()]).default(false);

export function wholeNumber(least: number, most: number, fallback: number): z.ZodType<number> {
  const expected = `expected a whole number from ${least} to ${most}`;
  return z.coerce.number(expected).int(expected).min(least, expected).max(most, expected).default(fallback);
}

export const timeQuery = z.object({
  at: text.describe('The time to take as the present'),
  since: text.describe('A time, or a span such as 24h or 7d'),
});

export const runQuery = timeQuery.extend({
  project_id: text,
  job: text,
  run_id: text,
  until: text.describe('Runs that began before this time'),
  search: text.describe('A part of the run id'),
  status: z
    .string()
    .transform((list, context) =>
      list
        .toLowerCase()
        .split(/\s*,\s*/)
        .flatMap((word): readonly Status[] => {
          const meant = word === 'failed' ? FAILED : STATUSES.filter((status) => status === word);
          if (meant.length === 0)
            context.addIssue({
              code: 'custom',
              message: `expected one of ${STATUSES.join(', ')}, failed`,
              input: word,
            });
          return meant;
        }),
    )
    .optional()
    .describe(
      `One or more of ${STATUSES.join(', ')}, with commas between; failed means ${FAILED.join(' and ')}`,
    ),
  bus: text.describe('Runs that read or wrote it'),
  limit: wholeNumber(0, 1_000_000, 50),
  cursor: text.describe("The previous page's next_cursor"),
});
export type RunQuery = z.output<typeof runQuery>;

export const findingQuery = timeQuery.extend({
  all: flag.describe('Also resolved findings, and those from before enforce_from'),
  places: flag.describe('Add the file and line of each'),
  project_id: text,
  bus: text,
  rule: text,
});
export type FindingQuery = z.output<typeof findingQuery>;

export const pageQuery = z.object({
  limit: wholeNumber(0, 10_000, 100),
  offset: wholeNumber(0, 1_000_000_000, 0),
});

export const ingestQuery = z.object({ project_id: text.describe('For records that name none') });

export const searchQuery = z.object({ q: z.string().trim().min(1).max(500) });

export const impactQuery = timeQuery.extend({
  id: z.string().describe('A project or a bus'),
  job: text.describe('One job of that project'),
});

export const jobListQuery = timeQuery.extend({ project_id: text });

export const jobQuery = timeQuery.extend({
  project_id: z.string().trim().min(1),
  job: z.string().trim().min(1),
});

export const lineageQuery = timeQuery.extend({ format: z.enum(LINEAGE_FORMATS).default('json') });

export const timelineQuery = timeQuery.extend({
  since: text.describe('A time, or a span such as 7d that counts back from until; 24h by default'),
  until: text.describe('Where the window ends; the present by default'),
  project_id: text,
});
export type TimelineQuery = z.output<typeof timelineQuery>;

export const provenanceQuery = timeQuery.extend({
  name: z.string().trim().min(1).describe("A path, a dataset's name or an item's id"),
  project_id: text.describe('The project in which a relative path lies'),
  bus: text.describe('The bus on which an id lies'),
  run: text.describe('The id of a run that wrote or read it, for that version alone'),
});
export type ProvenanceQuery = z.infer<typeof provenanceQuery>;

const reference = z.string().describe("A snapshot's id, a time, or now");

export const diffQuery = z.object({ old: reference, new: reference.default('now') });

export const exportQuery = z.object({
  format: z.enum(SNAPSHOT_FORMATS).optional().describe('Makes it a download'),
});

export const telemetryQuery = z.object({
  decimal: z.enum(['point', 'comma']).optional().describe('Where the numbers do not tell'),
  date_order: z.enum(DATE_ORDERS).optional().describe('Where the dates do not tell'),
  append: flag.describe('Add the charges to the stored ones, and replace none'),
});
