import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

export const CHECKOUT = resolve(import.meta.dirname, '../..');

const ADDON = 'node_modules/better-sqlite3/build/Release/better_sqlite3.node';

/** The environment of a user's shell: nothing from npm, Vitest or this checkout. */
export function userEnvironment(): NodeJS.ProcessEnv {
  const inherited =
    /^(npm_(?!config_)|npm_config_local_prefix$|BUSMATRIX_|VITEST|NODE_(ENV|PATH)$|INIT_CWD$|PWD$)/;
  return Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !inherited.test(name)),
  ) as NodeJS.ProcessEnv;
}

function npm(cwd: string, ...args: string[]) {
  execFileSync('npm', args, { cwd, env: userEnvironment(), stdio: 'pipe' });
}

/** Packs the checkout and installs the tarball into a new project at `dir`. */
export function installTarball(dir: string): void {
  mkdirSync(dir);
  writeFileSync(join(dir, 'package.json'), '{ "private": true }');
  npm(CHECKOUT, 'pack', '--pack-destination', dir);
  const tarballs = readdirSync(dir).filter((name) => name.endsWith('.tgz'));

  // The only install script compiles SQLite, for minutes. The checkout has that very version compiled.
  npm(dir, 'install', '--ignore-scripts', '--prefer-offline', '--no-audit', '--no-fund', `./${tarballs[0]}`);
  cpSync(join(CHECKOUT, ADDON), join(dir, ADDON));
}
