import { sha256 } from '../../base/text/hash';
import { iso } from './clock';

const PRODUCER = 'https://example.org/sample-portfolio';
const SPECIFICATION = 'https://openlineage.io/spec/2-0-2/OpenLineage.json';

export function lineageEvent(
  eventType: string,
  time: number,
  run: { runId: string; facets: object },
  job: { namespace: string; name: string },
  inputs: object[] = [],
  outputs: object[] = [],
): object {
  const schemaURL = `${SPECIFICATION}#/$defs/RunEvent`;
  return { eventType, eventTime: iso(time), run, job, inputs, outputs, producer: PRODUCER, schemaURL };
}

export function facet(fields: object): object {
  return { _producer: PRODUCER, _schemaURL: `${SPECIFICATION}#/$defs/BaseFacet`, ...fields };
}

/** OpenLineage asks for a UUID. */
export function uuidOf(text: string): string {
  return sha256(text).replace(/^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/, '$1-$2-4$3-8$4-$5');
}
