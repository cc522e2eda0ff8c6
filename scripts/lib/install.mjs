import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fromRoot, readJson, ROOT, run, TO_STDERR } from './project.mjs';

const INSTALLED = 'node_modules/.package-lock.json';

/** @returns {void} */
export function ensureInstalled() {
  requireSupportedNode();
  if (!matchesLockfile()) {
    console.error('Installing dependencies. This takes a few minutes if SQLite has to be compiled.');
    // `npm ci` would delete an existing folder, and the compiled addon with it.
    const command = existsSync(fromRoot('node_modules')) ? ['install', '--no-save'] : ['ci'];
    npm([...command, '--include=dev', '--no-audit', '--no-fund']);
  }
  if (!sqliteLoads()) {
    console.error(`Building SQLite for Node ${process.versions.node}.`);
    npm(['rebuild', 'better-sqlite3']);
  }
}

/** @returns {void} */
function requireSupportedNode() {
  const oldest = readJson('package.json').engines.node.replace('>=', '');
  if (process.versions.node.localeCompare(oldest, 'en', { numeric: true }) < 0) {
    console.error(`busmatrix needs Node ${oldest} or later, and this is ${process.versions.node}.`);
    process.exit(2);
  }
}

/** @returns {boolean} */
function matchesLockfile() {
  if (!existsSync(fromRoot(INSTALLED))) return false;
  const installed = readJson(INSTALLED).packages;
  return Object.entries(readJson('package-lock.json').packages).every(
    ([place, wanted]) => place === '' || wanted.optional || installed[place]?.version === wanted.version,
  );
}

/**
 * An addon that was built for another version of Node fails only when a database is opened.
 * @returns {boolean}
 */
function sqliteLoads() {
  const probe = "new (require('better-sqlite3'))(':memory:').close()";
  return spawnSync(process.execPath, ['-e', probe], { cwd: ROOT }).status === 0;
}

/**
 * @param {string[]} args
 * @returns {void}
 */
function npm(args) {
  run('npm', args, { ...TO_STDERR, shell: process.platform === 'win32' });
}
