import { localPathOf } from '../../base/files/url-names';
import { asList, asObject, asText, isObject, type JsonObject } from './fields';
import type { Dataset, Pointer } from './parsed-record';
import { EMPTY_POINTER } from './pointers';

type Name = Dataset['names'][number];

/** `file`, and the URL forms with no host. `file://host` is another machine's disk. */
const LOCAL_NAMESPACE = /^file(?::(?:\/\/(?:localhost)?)?(\/(?!\/).*)?)?$/i;
const EMPTYING_CHANGES = ['DROP', 'TRUNCATE'];

/** A facet, or nothing if the event deletes it. */
export function facet(facets: unknown, name: string): JsonObject {
  const found = asObject(asObject(facets)[name]);
  return found._deleted === true ? {} : found;
}

/** The datasets of an event's `inputs` or `outputs`. An event that omits the list has none. */
export function readDatasets(value: unknown, reportedAt: number | null = null): Pointer[] {
  const pointers = asList(value)
    .filter(isObject)
    .flatMap((dataset) => readDataset(dataset, reportedAt) ?? []);
  // A table that one event lists as both dropped and created exists afterwards.
  const filled = new Set(pointers.filter(({ dataset }) => dataset?.hasData).map(({ path }) => path));
  return pointers.filter(({ path, dataset }) => dataset?.hasData !== false || !filled.has(path));
}

/** The `path` of the pointer that an event's dataset becomes. */
export function pathOfDataset(dataset: JsonObject): string | null {
  return namesOf(dataset)[0]?.text ?? null;
}

function readDataset(dataset: JsonObject, reportedAt: number | null): Pointer | null {
  const own = namesOf(dataset);
  if (!own[0]) return null;
  const links = asList(facet(dataset.facets, 'symlinks').identifiers).filter(isObject);
  const isLocation = ({ type }: JsonObject): boolean => asText(type)?.toUpperCase() === 'LOCATION';
  const change = asText(facet(dataset.facets, 'lifecycleStateChange').lifecycleStateChange)?.toUpperCase();
  return {
    ...EMPTY_POINTER,
    path: own[0].text,
    ignored: /^inmemory:/i.test(own[0].text) ? 'in_memory' : null,
    dataset: {
      names: [
        ...links.filter(isLocation).flatMap(namesOf),
        ...own,
        ...links.filter((link) => !isLocation(link)).flatMap(namesOf),
      ],
      hasData: change === undefined ? null : !EMPTYING_CHANGES.includes(change),
      reportedAt,
    },
  };
}

/** The best name first. `namespace/name` is always among them, because a bus's `paths` may be written that way. */
function namesOf(identifier: JsonObject): Name[] {
  const [namespace, name] = [asText(identifier.namespace), asText(identifier.name)];
  const joined = { text: [namespace, name].filter(Boolean).join('/'), isFile: false };
  if (namespace === null || name === null) return joined.text ? [joined] : [];
  const local = LOCAL_NAMESPACE.exec(namespace);
  if (local) {
    const folder = local[1]?.replace(/\/$/, '');
    return [
      {
        text: folder === undefined ? (localPathOf(name) ?? name) : `${folder}/${name.replace(/^\//, '')}`,
        isFile: true,
      },
      joined,
    ];
  }
  // A bare scheme with an absolute path, as `dbfs` and `/mnt/x`, is elsewhere written `dbfs:/mnt/x`.
  if (/^[a-z][a-z0-9]+$/i.test(namespace) && name.startsWith('/'))
    return [joined, { text: `${namespace}:${name}`, isFile: false }];
  // Some producers repeat the namespace in the name.
  return /^[a-z][\w+.-]*:\/\//i.test(name) && name.startsWith(namespace)
    ? [{ text: name, isFile: false }, joined]
    : [joined];
}
