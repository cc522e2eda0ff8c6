import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { globSync } from 'tinyglobby';
import { scratchFolder, type FileTree } from '../support/folder';

const SHARED = resolve(import.meta.dirname, '../..', process.env.BUSMATRIX_SHARED || '../shared');

export function answersOf(folder: string) {
  return JSON.parse(readFileSync(join(SHARED, folder, 'expected.json'), 'utf8'));
}

/** A scratch copy of a folder without its notes and answers, and with these files added. */
export function copyOf(folder: string, added: FileTree = {}) {
  const cwd = join(SHARED, folder);
  const names = globSync('**', { cwd, dot: true, ignore: ['SOURCE.txt', 'expected.json', '.busmatrix'] });
  const files = Object.fromEntries(names.map((name) => [name, readFileSync(join(cwd, name))]));
  return scratchFolder({ ...files, ...added });
}
