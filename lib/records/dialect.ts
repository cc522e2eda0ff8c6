import { compile, TreeInterpreter, type JSONValue } from '@jmespath-community/jmespath';
import { errorMessage } from '../errors';
import { baseName } from '../portfolio/paths';
import type { Status } from '../vocabulary';
import { isAbsent, type FieldName, type Fields, type JsonObject } from './fields';
import { Refusal } from './reading';

/** What the configuration says about reading one file's records. */
export interface Dialect {
  /** For records that name none. */
  project?: string | undefined;
  map?: Partial<Record<FieldName, string | undefined>> | undefined;
  status_map?: Record<string, Status> | undefined;
  encoding?: string | undefined;
}

const compiled = new Map<string, ReturnType<typeof compile>>();

/** A mapped field replaces the record's own, also where the expression finds nothing. */
export function applyMap(
  fields: Fields,
  record: JsonObject,
  map: NonNullable<Dialect['map']>,
  file: string,
): void {
  const stem = baseName(file)
    .replace(/\.gz$/i, '')
    .replace(/\.[^.]+$/, '');
  const interpreter = TreeInterpreter.withScope({ file: stem });
  for (const [field, expression] of Object.entries(map) as [FieldName, string | undefined][]) {
    if (expression === undefined) continue;
    const tree = compiled.get(expression) ?? compile(expression);
    compiled.set(expression, tree);
    try {
      const value = interpreter.search(tree, record as JSONValue);
      fields[field] = isAbsent(value)
        ? undefined
        : { key: `${field} (mapped from ${expression})`, rank: 0, value };
    } catch (error) {
      throw new Refusal(`map.${field} failed: ${errorMessage(error)}`);
    }
  }
}
