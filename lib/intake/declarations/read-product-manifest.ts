import { posix } from 'node:path';
import * as z from 'zod';
import { parseYaml, validateYaml } from '../../base/text/read-yaml';
import {
  flatProductShape,
  productManifestShape,
  productShape,
  type RegistryFields,
} from '../../model/declarations/product-manifest-shape';
import { blankProject, type Project } from '../../model/declarations/project';
import { asObject, asText, show } from '../../model/records/fields';
import { parseInput } from '../../model/shapes/parse-input';

type Parser = <T extends z.ZodType>(shape: T) => z.output<T>;

const kindShape = z.looseObject({ kind: z.enum(['Product', 'ProductManifest']) });

/** A manifest file, as a row of the registry. Errors name their lines. */
export function readManifest(text: string, file: string): Project {
  const yaml = parseYaml(text, file);
  // An empty declaration is a declaration, and the YAML reader drops a key that has no value.
  for (const key of ['reads_buses', 'writes_buses']) {
    if (asObject(yaml.written)[key] === null) asObject(yaml.value)[key] = [];
  }
  const project = fromWrapped((shape) => validateYaml(yaml, shape, file));
  const { root } = project;
  // A project that declares itself says "here" with a dot.
  const placed = root !== null && /^\.\.?(\/|$)/.test(root) ? posix.join(posix.dirname(file), root) : root;
  return { ...project, root: placed, source: 'manifest', file, line: yaml.lineOf(['metadata']) };
}

/** The body of a request: either form, or the second one flat. */
export function readProductBody(body: unknown): Project {
  const parse: Parser = (shape) => parseInput(shape, body);
  const { kind, apiVersion } = asObject(body);
  const project =
    kind === undefined && apiVersion === undefined ? fromFlat(parse(flatProductShape)) : fromWrapped(parse);
  return { ...project, source: 'api', file: '<api>' };
}

function fromWrapped(parse: Parser): Project {
  if (parse(kindShape).kind === 'Product') return fromProduct(parse(productShape));
  const { metadata, spec, ...top } = parse(productManifestShape);
  // Each field by name: a foreign key has not been validated, and must not stand in for one of ours.
  const { id, name, version, lifecycle } = metadata;
  const { owner, dependencies, endpoints, metadata: facts } = spec ?? {};
  return fromFlat({ id, name, version, lifecycle, owner, dependencies, endpoints, metadata: facts }, top);
}

function fromProduct({
  metadata,
  assets,
  dependencies = [],
  policies,
  ...top
}: z.output<typeof productShape>): Project {
  const { tags = {} } = metadata;
  const links = [
    ...(assets?.repositories ?? []).map((url) => ['repository', url]),
    ...Object.entries(assets?.telemetry ?? {}),
  ];
  return blankProject(metadata.id, {
    ...fromRegistryFields(top, metadata.lifecycle),
    title: metadata.name ?? null,
    version: metadata.version ?? null,
    owner: metadata.owner?.team ?? null,
    cost_center: assets?.infra?.costCenter ?? null,
    sla_percent: policies?.sla_percent ?? null,
    performance_budget_ms: policies?.performance_budget_ms ?? null,
    links: links.map(([name = '', url = '']) => ({ name, url })),
    ...linksTo(
      dependencies.map(({ product_id, type, criticality }) => [product_id, type, criticality !== 'optional']),
    ),
    extra: extras({
      ...(Array.isArray(tags) ? { tags: tags.join(', ') } : tags),
      ...metadata.owner,
      team: null,
      ...assets?.infra,
      costCenter: null,
    }),
  });
}

function fromFlat(flat: z.output<typeof flatProductShape>, top: RegistryFields = flat): Project {
  const { id, name, owner, dependencies = [], endpoints = [] } = flat;
  const facts = { ...flat, ...flat.metadata };
  return blankProject(name, {
    ...fromRegistryFields(top, flat.lifecycle),
    aliases: [...(top.aliases ?? []), ...(id === undefined ? [] : [id.toLowerCase()])],
    version: flat.version ?? null,
    owner: owner?.team ?? null,
    cost_center: facts.costCenter ?? null,
    sla_percent: facts.slaTarget ?? null,
    performance_budget_ms: facts.performanceBudgetMs ?? null,
    classification: facts.dataClassification?.toLowerCase() ?? null,
    endpoints: endpoints.map(({ path, protocol, healthCheck }) => ({
      path,
      protocol: protocol ?? null,
      health_check: healthCheck ?? null,
    })),
    ...linksTo(
      dependencies.map(({ productId, type, criticality }) => [
        productId,
        type,
        criticality !== 'non-blocking',
      ]),
    ),
    extra: extras({ ...owner, team: null }),
  });
}

function fromRegistryFields(fields: RegistryFields, lifecycle: string | undefined): Partial<Project> {
  return {
    reads_buses: fields.reads_buses ?? null,
    writes_buses: fields.writes_buses ?? null,
    bus_role: fields.bus_role?.toLowerCase() ?? null,
    root: fields.root ?? null,
    run_record_location: fields.run_record_location ?? null,
    aliases: fields.aliases ?? [],
    entrypoints: fields.entrypoints ?? [],
    smoke_test: fields.smoke_test ?? null,
    schema_versions: fields.schema_versions ?? [],
    group: fields.group ?? null,
    schedule: fields.schedule?.join('; ') || null,
    timezone: fields.timezone ?? null,
    enforce_from: fields.enforce_from ?? null,
    requires: fields.requires ?? [],
    lifecycle: lifecycle ?? 'ga',
    stated_lifecycle: lifecycle ?? null,
  };
}

function linksTo(
  links: [id: string, type: string | undefined, blocking: boolean][],
): Pick<Project, 'depends_on' | 'dependencies'> {
  const dependencies = links.map(([project_id, type, blocking]) => ({
    project_id,
    type: type ?? null,
    blocking,
  }));
  return { depends_on: dependencies.map(({ project_id }) => project_id), dependencies };
}

function extras(values: Record<string, unknown>): Record<string, string> {
  return Object.fromEntries(
    Object.entries(values).flatMap(([name, value]) =>
      value === null || value === undefined ? [] : [[name, asText(value) ?? show(value)]],
    ),
  );
}
