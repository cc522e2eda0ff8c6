import { distance } from 'fastest-levenshtein';
import { valid } from 'semver';
import * as z from 'zod';
import { splitList } from '../../base/text/words';
import { date, numberFrom, oneOrMany, state, text, timeZone, word } from './config/parts';
import { requirement } from './requirement';

/** The right place of each key that a gate reads: if one were misplaced and ignored, the gate could pass wrongly. */
type Places = Record<string, string>;

const TOP = 'at the top level';
const DECLARATIONS = { reads_buses: TOP, writes_buses: TOP, requires: TOP };
const PRODUCT = { ...DECLARATIONS, lifecycle: 'under metadata', dependencies: TOP };
const WRAPPED = { ...PRODUCT, dependencies: 'under spec' };

/** Other tools read these manifests too, so an unknown key passes, unless it is one of ours mistyped or misplaced. */
function tolerant<T extends z.ZodRawShape>(shape: T, places: Places = {}): z.ZodObject<T, z.core.$loose> {
  return z.looseObject(shape).superRefine(
    (value, context) => {
      for (const key of Object.keys(value).filter((name) => !Object.hasOwn(shape, name))) {
        const meant = Object.keys(shape).find(
          (name) => distance(name.toLowerCase(), key.toLowerCase()) <= (name.length > 5 ? 2 : 1),
        );
        const place = Object.hasOwn(places, key) ? places[key] : undefined;
        if (meant || place)
          context.addIssue({
            code: 'custom',
            path: [key],
            input: undefined,
            message: place ? `this key belongs ${place}` : `unknown key; did you mean "${meant}"?`,
          });
      }
    },
    { when: ({ value }) => typeof value === 'object' && value !== null && !Array.isArray(value) },
  );
}

const list = z.union([z.array(text), z.string().transform(splitList)]);
const version = text.refine((value) => valid(value) !== null, 'expected a version such as 1.2.0');
const uuid = z.guid('expected a UUID');

/** What the registry's columns would say, at the top level of either form. */
const registryFields = {
  reads_buses: list.optional(),
  writes_buses: list.optional(),
  bus_role: text.optional(),
  root: text.optional(),
  run_record_location: text.optional(),
  aliases: list.optional(),
  entrypoints: list.optional(),
  smoke_test: text.optional(),
  schema_versions: list.optional(),
  group: text.optional(),
  schedule: oneOrMany(text).optional(),
  timezone: timeZone.optional(),
  enforce_from: date.optional(),
  requires: list.pipe(z.array(requirement)).optional(),
};

const owner = z.union([z.looseObject({ team: text }), text.transform((team) => ({ team }))]);

export const productShape = tolerant(
  {
    apiVersion: text.optional(),
    kind: z.literal('Product'),
    metadata: tolerant(
      {
        id: text.regex(/^[a-z0-9]+([-_.][a-z0-9]+)*$/, 'expected lower-case words such as model-gateway'),
        name: text.optional(),
        version: version.optional(),
        owner: owner.optional(),
        lifecycle: state.optional(),
        tags: z.union([z.record(z.string(), z.unknown()), z.array(text)]).optional(),
      },
      PRODUCT,
    ),
    assets: tolerant({
      repositories: oneOrMany(text).optional(),
      infra: tolerant({ costCenter: text.optional() }).optional(),
      telemetry: z.record(z.string(), text).optional(),
    }).optional(),
    dependencies: z
      .array(
        tolerant({
          product_id: text,
          type: word(['runtime', 'build', 'data']).optional(),
          criticality: word(['mandatory', 'optional']).optional(),
        }),
      )
      .optional(),
    policies: tolerant({
      security_scan: z.boolean().optional(),
      performance_budget_ms: numberFrom(1, 1e12).optional(),
      sla_percent: numberFrom(90, 99.999).optional(),
    }).optional(),
    ...registryFields,
  },
  PRODUCT,
);

const identity = {
  id: uuid.optional(),
  name: text,
  version: version.optional(),
  lifecycle: state.optional(),
};

const facts = {
  costCenter: text.optional(),
  slaTarget: numberFrom(0, 100).optional(),
  dataClassification: text.optional(),
  performanceBudgetMs: numberFrom(1, 1e12).optional(),
};

const spec = {
  owner: owner.optional(),
  dependencies: z
    .array(
      tolerant({
        productId: text,
        type: word(['sync', 'async', 'external']).optional(),
        criticality: word(['blocking', 'non-blocking']).optional(),
      }),
    )
    .optional(),
  endpoints: z
    .array(tolerant({ path: text, protocol: text.optional(), healthCheck: text.optional() }))
    .optional(),
  metadata: tolerant(facts).optional(),
};

export const productManifestShape = tolerant(
  {
    apiVersion: text.optional(),
    kind: z.literal('ProductManifest'),
    metadata: tolerant(identity, WRAPPED),
    spec: tolerant(spec, WRAPPED).optional(),
    ...registryFields,
  },
  WRAPPED,
);

/** The second form without `metadata` and `spec` around it. */
export const flatProductShape = tolerant({ ...identity, ...spec, ...facts, ...registryFields });

export type RegistryFields = z.output<z.ZodObject<typeof registryFields>>;
