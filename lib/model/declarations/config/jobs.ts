import * as z from 'zod';
import { duration, oneOrMany, text, timeZone } from './parts';

export const jobConfig = z.strictObject({
  project: text,
  job: text.normalize('NFC'),
  matches: oneOrMany(text.normalize('NFC'))
    .default([])
    .describe('Globs for the names that its runs give, such as load_* for dated names'),
  schedule: oneOrMany(text).optional().describe("Cron or systemd's OnCalendar, or a list of them"),
  timezone: timeZone.optional().describe("Of the schedule; the project's by default"),
  grace: duration.optional().describe('How late a scheduled run may begin'),
  lost_after: duration.optional().describe('A running run that is silent this long is lost'),
});

export type JobConfig = z.output<typeof jobConfig>;
