import { maskText } from '../text/secrets';

/** Hadoop's and other drivers' schemes, and the one that OpenLineage's naming rules give the same store. */
const SCHEME_ALIASES = new Map([
  ['s3a', 's3'],
  ['s3n', 's3'],
  ['gcs', 'gs'],
  ['abfs', 'abfss'],
  ['wasb', 'wasbs'],
  ['postgresql', 'postgres'],
]);

/** Here the part before `@` chooses a container or a home folder. Elsewhere it only says who signs in. */
const USER_MATTERS = ['abfss', 'wasbs', 'sftp', 'ftp', 'ftps', 'scp', 'ssh'];

const ALREADY_CANONICAL = /^(s3|gs):\/\/[a-z0-9.-]+(\/[^/?]+)+$/;

/** One spelling for a name such as `s3a://Bucket//key/`: its usual scheme, a lower-case host, single slashes and no credentials. */
export function canonicalName(name: string): string {
  if (ALREADY_CANONICAL.test(name)) return name;
  const [, scheme, user = '', host = '', rest = ''] =
    /^(?:jdbc:)?([a-z][a-z0-9+.-]+):\/\/([^/]*@)?([^/]*)(.*)$/is.exec(name) ?? [];
  if (scheme === undefined) return name;
  const usual = SCHEME_ALIASES.get(scheme.toLowerCase()) ?? scheme.toLowerCase();
  const place = USER_MATTERS.includes(usual) ? user.replace(/:.*/s, '@') : '';
  const path = rest.replace(/\/{2,}/g, '/').replace(/\/$/, '');
  return `${usual}://${place}${host.toLowerCase()}${path.includes('?') ? maskText(path) : path}`;
}

/** The path of a `file:` URL with no host, or null for any other text. */
export function localPathOf(url: string): string | null {
  const path = /^file:(?:\/\/(?:localhost)?)?(\/(?!\/).*)$/is.exec(url)?.[1]?.replace(/^\/(?=[a-z]:\/)/i, '');
  try {
    return path === undefined ? null : decodeURI(path);
  } catch {
    // A bare percent sign: the producer did not encode the path.
    return path ?? null;
  }
}
