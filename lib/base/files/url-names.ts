/** Hadoop's and other drivers' schemes, and the one that OpenLineage's naming rules give the same store. */
const SCHEME_ALIASES = new Map([
  ['s3a', 's3'],
  ['s3n', 's3'],
  ['gcs', 'gs'],
  ['abfs', 'abfss'],
  ['wasb', 'wasbs'],
  ['postgresql', 'postgres'],
]);

const ALREADY_CANONICAL = /^(s3|gs):\/\/[a-z0-9.-]+(\/[^/]+)+$/;

/** One spelling for a name such as `s3a://Bucket//key/`: its usual scheme, a lower-case host, and single slashes. */
export function canonicalName(name: string): string {
  if (ALREADY_CANONICAL.test(name)) return name;
  const [, scheme, user = '', host = '', rest = ''] =
    /^(?:jdbc:)?([a-z][a-z0-9+.-]+):\/\/([^/]*@)?([^/]*)(.*)$/is.exec(name) ?? [];
  if (scheme === undefined) return name;
  const lower = scheme.toLowerCase();
  const path = rest.replace(/\/{2,}/g, '/').replace(/\/$/, '');
  return `${SCHEME_ALIASES.get(lower) ?? lower}://${user}${host.toLowerCase()}${path}`;
}
