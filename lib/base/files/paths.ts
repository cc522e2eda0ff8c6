import { posix, resolve } from 'node:path';

// Inside busmatrix a file's path is absolute and has forward slashes, whichever system wrote it.

/** `s3://…`, `postgres://…`, `urn:…` or `file:/…`. A single letter is a Windows drive. */
export function hasScheme(path: string): boolean {
  return /^([a-z][a-z0-9+.-]+(:[a-z0-9]+)?:\/|urn:|arn:)/i.test(path);
}

export function isAbsolute(path: string): boolean {
  return /^([a-z]:)?[/\\]/i.test(path);
}

export function withSlashes(path: string): string {
  return path.includes('\\') ? path.replaceAll('\\', '/') : path;
}

export function fromSystem(path: string): string {
  return withSlashes(resolve(path));
}

export function resolveIn(folder: string, path: string): string {
  const slashed = withSlashes(path);
  const joined = isAbsolute(slashed) ? slashed : `${folder}/${slashed}`;
  const normal = /\/\/|\/\./.test(joined) ? posix.normalize(joined) : joined;
  return normal.length > 1 && normal.endsWith('/') ? normal.slice(0, -1) : normal;
}

export function parentOf(path: string): string | null {
  const cut = path.lastIndexOf('/');
  return cut < 0 || path === '/' ? null : path.slice(0, cut) || '/';
}

export function childOf(folder: string, name: string): string {
  return `${folder === '/' ? '' : folder}/${name}`;
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

/** `runs.jsonl` for `runs.jsonl.1` and `runs.jsonl-20260314.gz`. Any other path stays as it is. */
export function unrotated(path: string): string {
  return path.replace(/(\.[a-z]+)[._-]\d[\dT:._-]*Z?(\.gz)?$/i, '$1');
}

/** What follows `folder` in `path`, by whole segments; null when it lies elsewhere. */
export function below(folder: string, path: string): string | null {
  if (!path.startsWith(folder)) return null;
  if (path.length === folder.length || folder.endsWith('/')) return path.slice(folder.length);
  return path[folder.length] === '/' ? path.slice(folder.length + 1) : null;
}

/** As it is stored and shown: relative when inside the portfolio, so that the folder can move. */
export function shortPath(dir: string, path: string): string {
  const rest = below(dir, path);
  return rest === null ? path : rest || '.';
}

/** A stored path or name as the user knows it, without the prefix that tells a name from a file. */
export function shownPath(key: string): string {
  return key.replace(/^name:\/\//, '');
}
