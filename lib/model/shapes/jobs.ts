import * as z from 'zod';
import { jobRefShape, runRefShape, statusCountsShape, statusShape, timeShape, windowShape } from './common';
import { datasetFactsShape } from './runs';

export const scheduleShape = z.object({
  of: z.enum(['job', 'project']).describe("Any run of a project meets the project's schedule"),
  expressions: z.array(z.string()),
  words: z.string(),
  timezone: z.string(),
  next_due: timeShape.nullable(),
});
export type ScheduleView = z.infer<typeof scheduleShape>;

const quietShape = z.object({
  since: timeShape.describe('When its next run was expected'),
  words: z.string().describe('How it used to run, such as "every 90 minutes"'),
  suggested_schedule: scheduleShape.pick({ expressions: true, timezone: true }).extend({
    grace_ms: z.number().nullable().describe('Set if cron cannot state the interval: the silence to allow'),
  }),
});

/** Enough of a job to draw it with its health. */
export const jobStateShape = jobRefShape.extend({
  trouble: z.enum(['failed', 'lost', 'missed']).nullable().describe('Open now, as an incident or a symptom'),
  quiet: quietShape.nullable().describe('Set while it has the warning job-gone-quiet, unless that is waived'),
  last_run: runRefShape.nullable().describe('null for a configured job that has never run'),
});
export type JobState = z.infer<typeof jobStateShape>;

export const jobShape = jobStateShape.extend({
  owner: z.string().nullable(),
  schedule: scheduleShape.nullable(),
  last_success: runRefShape.nullable(),
  last_runs: z.array(runRefShape).describe('Up to 30, oldest first'),
  success_rate: z
    .number()
    .nullable()
    .describe('From 0 to 1, among those of last_runs that succeeded, failed or were lost'),
  median_duration_ms: z.number().nullable().describe('Of the successes among last_runs'),
});
export type Job = z.infer<typeof jobShape>;

export const jobListShape = z.object({ jobs: z.array(jobShape).describe('By project, then by name') });
export type JobList = z.infer<typeof jobListShape>;

const jobDatasetShape = z.object({
  name: z.string(),
  bus: z.string().nullable(),
  run_count: z.number(),
  last_used: timeShape.nullable(),
  latest: z.string().nullable().describe('Its file or item in a recent run, as /provenance takes it'),
  facts: datasetFactsShape.nullable().describe('From a recent run'),
  jobs: z.array(jobRefShape).describe('For an input the jobs that write it; for an output its readers'),
});
export type JobDataset = z.infer<typeof jobDatasetShape>;

export const jobDetailShape = jobShape.extend({
  window: windowShape,
  runs: statusCountsShape.describe('In the window'),
  window_runs: z.array(runRefShape).describe('The newest 500 in the window, oldest first'),
  inputs: z.array(jobDatasetShape),
  outputs: z.array(jobDatasetShape),
  upstream: z.array(jobStateShape).describe('The jobs that it reads from directly'),
  downstream: z.array(jobStateShape).describe('The jobs that read from it directly'),
  affected_jobs: z.array(jobRefShape).describe('All the jobs downstream, in an order in which they can run'),
});
export type JobDetail = z.infer<typeof jobDetailShape>;

const timelineRowShape = z.object({
  project_id: z.string(),
  job: z.string().nullable().describe("null for the due times of a project's own schedule"),
  bars: z.array(
    z.object({
      status: statusShape,
      from: timeShape,
      to: timeShape.describe('The present for a running run, and the last sign of life for a lost one'),
      runs: z.number(),
      run: z.string().nullable().describe('The id of its run; null if it has several'),
    }),
  ),
  missed: z.array(timeShape).describe('Due times for which no run began in time; the first in each bucket'),
  checked_from: timeShape
    .nullable()
    .describe('Set if the window has too many due times: whether those before this were missed is unknown'),
});
export type TimelineRow = z.infer<typeof timelineRowShape>;

export const timelineShape = z.object({
  now: timeShape,
  window: windowShape,
  bucket_ms: z.number().describe('Runs of one status that are closer than this share a bar'),
  last_run_at: timeShape.nullable().describe('Whatever the window'),
  rows: z.array(timelineRowShape).describe('Those with a run or a missed due time, by project and job'),
  idle: z.array(jobRefShape).describe('The jobs of live projects that have no row'),
});
export type Timeline = z.infer<typeof timelineShape>;
