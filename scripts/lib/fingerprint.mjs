import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { fromRoot } from './project.mjs';

/**
 * By content, because a checkout or a copy changes every file's time.
 * @param {string[]} sources Files and folders, relative to the project's root.
 * @param {string} settings Whatever else the build depends on.
 * @returns {string}
 */
export function fingerprint(sources, settings) {
  const hash = createHash('sha256').update(settings);
  for (const file of sources.flatMap(filesOf)) {
    hash.update(`\0${file}\0`).update(readFileSync(fromRoot(file)));
  }
  return hash.digest('hex');
}

/**
 * @param {string} source
 * @returns {string[]}
 */
function filesOf(source) {
  if (!existsSync(fromRoot(source)) || source.endsWith('.test.ts')) return [];
  if (!statSync(fromRoot(source)).isDirectory()) return [source];
  return readdirSync(fromRoot(source))
    .sort()
    .flatMap((name) => filesOf(`${source}/${name}`));
}
