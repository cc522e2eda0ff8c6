import { append, isPresent, uniqueBy } from '../../base/core/collections';
import { canonicalName } from '../../base/files/url-names';
import { withoutValues } from '../../base/text/secrets';
import { asList, asObject, asText, isObject, textAt, type JsonObject } from '../records/fields';
import { facet, pathOfDataset } from '../records/openlineage-datasets';
import type { DatasetFacts } from '../shapes/runs';
import type { ResolvedPointer, ResolvedRun } from './resolve';

/**
 * What a run's OpenLineage events say of each of its datasets, or null if they say nothing. The events are parsed again
 * on the first call, so that ingest does not pay for facets that only a page shows.
 */
export function factsOfPointers(run: ResolvedRun): (pointer: ResolvedPointer) => DatasetFacts | null {
  let mentions: Map<string, JsonObject[]> | undefined;
  return ({ direction, written }) => {
    if (!written.dataset || written.path === null) return null;
    mentions ??= mentionsOf(run);
    const facts = readFacts(mentions.get(keyOf(direction, written.path)) ?? [], direction);
    return facts && withoutValues(facts, run.details.secrets ?? []);
  };
}

function keyOf(direction: ResolvedPointer['direction'], path: string): string {
  return `${direction}\0${canonicalName(path)}`;
}

/** The facets of each dataset, once for each event that lists it, in the records' order of precedence. */
function mentionsOf({ records }: ResolvedRun): Map<string, JsonObject[]> {
  const mentions = new Map<string, JsonObject[]>();
  for (const { parsed, body } of records) {
    if (!parsed.isLineage) continue;
    const { inputs, outputs } = asObject(JSON.parse(body));
    for (const [direction, datasets] of [['read', inputs] as const, ['write', outputs] as const]) {
      for (const dataset of asList(datasets).filter(isObject)) {
        const path = pathOfDataset(dataset);
        // Producers disagree on which of the three holds the quality facets.
        const { facets, inputFacets, outputFacets } = dataset;
        const all = { ...asObject(facets), ...asObject(inputFacets), ...asObject(outputFacets) };
        if (path !== null) append(mentions, keyOf(direction, path), all);
      }
    }
  }
  return mentions;
}

function readFacts(mentions: JsonObject[], direction: ResolvedPointer['direction']): DatasetFacts | null {
  const schemas = mentions.map((facets) => readSchema(facet(facets, 'schema').fields, ''));
  const counts = [
    direction === 'read' ? 'inputStatistics' : 'outputStatistics',
    'dataQualityMetrics',
  ].flatMap((name) => mentions.map((facets) => readCount(facet(facets, name).rowCount)));
  const facts = {
    schema: schemas.find((fields) => fields.length > 0) ?? [],
    row_count: counts.find(isPresent) ?? null,
    failed_assertions: readFailedAssertions(mentions),
  };
  return facts.schema.length + facts.failed_assertions.length > 0 || facts.row_count !== null ? facts : null;
}

/** A nested field follows its parent, as `address.city`. */
function readSchema(fields: unknown, prefix: string): DatasetFacts['schema'] {
  return asList(fields)
    .filter(isObject)
    .flatMap((field) => {
      const own = asText(field.name);
      if (own === null) return [];
      const name = prefix + own;
      return [
        { name, type: asText(field.type), description: asText(field.description) },
        ...readSchema(field.fields, `${name}.`),
      ];
    });
}

function readCount(value: unknown): number | null {
  const count = Number(asText(value) ?? NaN);
  // Some producers send -1 for a count that they do not know.
  return Number.isInteger(count) && count >= 0 ? count : null;
}

/** The latest event with a result for an assertion decides it, so that a retry which passed clears a failure. */
function readFailedAssertions(mentions: JsonObject[]): DatasetFacts['failed_assertions'] {
  const results = mentions.flatMap((facets) =>
    asList(facet(facets, 'dataQualityAssertions').assertions)
      .filter(isObject)
      .map((result) => ({
        assertion: textAt(result, 'assertion', 'name') ?? 'unnamed',
        column: asText(result.column),
        name: asText(result.name),
        outcome: String(result.success).toLowerCase(),
      }))
      .filter(({ outcome }) => outcome === 'true' || outcome === 'false')
      // One event may hold two tests of one kind on one column, and a pass must not hide the other's failure.
      .sort((a, b) => Number(a.outcome === 'true') - Number(b.outcome === 'true')),
  );
  const failed = uniqueBy(results, ({ assertion, column, name }) => JSON.stringify([assertion, column, name]))
    .filter(({ outcome }) => outcome === 'false')
    .map(({ assertion, column }) => ({ assertion, column }));
  return uniqueBy(failed, (result) => JSON.stringify(result));
}
