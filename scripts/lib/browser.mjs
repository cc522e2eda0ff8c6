import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { brotliDecompressSync } from 'node:zlib';
import { fromRoot, readJson } from './project.mjs';

const PACKAGE = 'node_modules/@sparticuz/chromium';

// Not the package's own `args`, which turn off web security and run everything in one process.
const ARGS = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-domain-reliability',
  '--disable-gpu',
  '--disable-quic',
  '--disable-sync',
  '--no-first-run',
  '--no-pings',
];

/** @returns {Promise<import('@playwright/test').LaunchOptions>} */
export async function browserLaunchOptions() {
  const chosen = process.env.BUSMATRIX_TEST_BROWSER;
  if (chosen) return { executablePath: locate(chosen), args: ARGS };
  if (process.platform !== 'linux' || process.arch !== 'x64') {
    throw new Error(
      'The bundled Chromium runs only on x64 Linux. Set BUSMATRIX_TEST_BROWSER to the path of Chrome or Chromium.',
    );
  }

  const { version } = readJson(`${PACKAGE}/package.json`);
  const folder = fromRoot(`node_modules/.cache/chromium-${version}`);
  if (!existsSync(folder)) await unpack(folder);

  const executablePath = path.join(folder, 'chromium');
  const env = { ...process.env };
  const lacksLibraries = spawnSync(executablePath, ['--version']).status !== 0;
  if (lacksLibraries) {
    env.LD_LIBRARY_PATH = [path.join(folder, 'lib'), env.LD_LIBRARY_PATH].filter(Boolean).join(':');
  }
  if (!existsSync('/etc/fonts/fonts.conf')) env.FONTCONFIG_PATH ??= folder;
  return { executablePath, args: ARGS, env };
}

/**
 * @param {string} browser A path, or a command on the PATH.
 * @returns {string}
 */
function locate(browser) {
  const folders = ['.', ...(process.env.PATH ?? '').split(path.delimiter)];
  const found = folders.map((folder) => path.resolve(folder, browser)).find((file) => existsSync(file));
  if (!found) throw new Error(`BUSMATRIX_TEST_BROWSER names "${browser}", which is no file or command.`);
  return found;
}

/**
 * The package unpacks into TMPDIR and trusts whatever it finds there, whole or not and of any version.
 * So it gets a new folder, which takes its final name only when complete.
 * @param {string} folder
 * @returns {Promise<void>}
 */
async function unpack(folder) {
  mkdirSync(path.dirname(folder), { recursive: true });
  const staging = mkdtempSync(`${folder}-`);
  const { TMPDIR } = process.env;
  try {
    process.env.TMPDIR = staging;
    const { default: chromium } = await import('@sparticuz/chromium');
    await chromium.executablePath();

    // The package unpacks its system libraries only on AWS Lambda.
    const libraries = brotliDecompressSync(readFileSync(fromRoot(`${PACKAGE}/bin/al2023.tar.br`)));
    execFileSync('tar', ['-xf', '-', '-C', staging], { input: libraries });
    writeFileSync(
      path.join(staging, 'fonts.conf'),
      '<fontconfig><dir prefix="relative">fonts</dir><cachedir prefix="xdg">fontconfig</cachedir></fontconfig>',
    );
    if (!existsSync(folder)) renameSync(staging, folder);
  } finally {
    if (TMPDIR === undefined) delete process.env.TMPDIR;
    else process.env.TMPDIR = TMPDIR;
    rmSync(staging, { recursive: true, force: true });
  }
}
