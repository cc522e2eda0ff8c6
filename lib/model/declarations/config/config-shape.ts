import * as z from 'zod';
import { INCIDENT_KINDS, STATUSES } from '../../../base/core/vocabulary';
import { DATE_ORDERS } from '../../../base/time/written-date';
import { FIELD_NAMES } from '../../records/fields';
import { requirement } from '../requirement';
import { RULE_IDS } from '../rule-ids';
import { alertsShape } from './alerts';
import { analyticsConfig } from './analytics';
import { contractsConfig } from './contracts';
import { jobConfig } from './jobs';
import { lifecycleConfig } from './lifecycle';
import {
  age,
  date,
  duration,
  encoding,
  freshWithin,
  jmesPath,
  keyed,
  oneOrMany,
  text,
  timeZone,
  word,
} from './parts';
import { policyConfig } from './policies';

const statusMap = z
  .record(z.string(), word(STATUSES))
  .describe("A producer's status words and their meaning");

const bus = z.strictObject({
  paths: oneOrMany(text).default([]).describe('Globs or folders that hold its items'),
  index: text.optional().describe('The file or glob that lists its items'),
  fresh_within: freshWithin
    .optional()
    .describe("It is stale when its last write is older than this; schedule goes by its writers' schedules"),
  adr: text.optional().describe('The accepted ADR that authorises a bus outside the built-in ten'),
  aliases: oneOrMany(text).default([]),
  schema: requirement.optional().describe('The asset that its items must match, such as summary@^1.0.0'),
});

const source = z.strictObject({
  path: text.describe('A file, a glob or a folder of run records'),
  project: text.optional().describe('For records that name none'),
  exclude: oneOrMany(text).default([]),
  map: keyed(FIELD_NAMES, jmesPath).optional().describe("JMESPath for each field; $file is the file's name"),
  status_map: statusMap.optional(),
  encoding: encoding.optional(),
});

const exception = z.strictObject({
  rule: text.toLowerCase().describe("A rule's or a policy's id"),
  project: text.optional(),
  adr: text.describe('It waives nothing unless this ADR is accepted'),
  until: date.optional(),
  bus: text.optional(),
  path: text.optional(),
  other_project: text.optional(),
  reason: text.optional(),
});

// YAML 1.1 tools write `off` back as `false`.
const severity = z.union([
  word(['error', 'warning', 'off']),
  z.literal(false).transform(() => 'off' as const),
]);

const ruleSetting = z.union([
  severity.transform((value) => ({ severity: value, adr: undefined })),
  z.strictObject({ severity, adr: text.optional() }),
]);

const mute = z
  .strictObject({
    project: text.optional(),
    job: text.optional(),
    bus: text.optional(),
    kind: word(INCIDENT_KINDS).optional(),
    until: date.optional(),
    reason: text.optional(),
  })
  .refine(({ project, bus }) => project ?? bus, 'a mute names a project or a bus');

export const configShape = z.strictObject({
  name: text.optional().describe("Shown in the dashboard; the folder's name by default"),
  registry: oneOrMany(text).optional().describe('Files or globs; projects.csv by default'),
  adrs: oneOrMany(text).optional().describe('Folders or globs of Markdown decision records; adr by default'),
  timezone: timeZone.default('UTC').describe('For times that have no zone'),
  date_order: word(DATE_ORDERS)
    .optional()
    .describe('For dates such as 03/04/2026, which are refused without it'),
  encoding: encoding.optional().describe('For files that are not Unicode'),
  path_map: z.record(z.string(), text).default({}).describe('Prefixes written on another machine'),
  buses: z.record(z.string(), bus).default({}),
  sources: oneOrMany(z.union([source, text.transform((path) => source.parse({ path }))]))
    .default([])
    .describe("Run records, beside each project's run_record_location"),
  status_map: statusMap.default({}),
  lost_after: duration.prefault('6h').describe('A running run that is silent this long is lost'),
  grace: duration.prefault('1h').describe('How late a scheduled run may begin'),
  jobs: z.array(jobConfig).default([]).describe('Settings for single jobs'),
  mutes: z.array(mute).default([]).describe('Incidents that are known, and should be quiet'),
  settle: duration.prefault('10m').describe('How long a broken rule must last before it alerts'),
  alerts: alertsShape.prefault({}),
  lifecycle: lifecycleConfig.prefault({}),
  policies: z.array(policyConfig).default([]).describe('Rules of your own, in CEL'),
  contracts: contractsConfig.prefault({}),
  analytics: analyticsConfig.prefault({}),
  retention: age.optional().describe('Runs older than this are pruned; off by default'),
  shared_libraries: oneOrMany(text).default([]).describe('Globs that every project may read'),
  exceptions: z.array(exception).default([]),
  rules: keyed(RULE_IDS, ruleSetting).default({}),
  enforce_from: z
    .union([date.transform((value) => ({ '*': value })), z.record(z.string(), date)])
    .default({})
    .describe('Earlier runs never count: one date, or one for each project with * for the rest'),
});

export type Config = z.output<typeof configShape>;
export type SourceConfig = Config['sources'][number];
