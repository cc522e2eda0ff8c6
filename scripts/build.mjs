import { existsSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { ensureInstalled } from './lib/install.mjs';
import { fromRoot } from './lib/project.mjs';
import { buildTargets, TARGET_NAMES } from './lib/targets.mjs';

const { values, positionals } = parseArgs({
  options: { 'if-stale': { type: 'boolean' } },
  allowPositionals: true,
});

if (positionals.some((name) => !TARGET_NAMES.includes(name))) {
  console.error(`Usage: node scripts/build.mjs [--if-stale] [${TARGET_NAMES.join('] [')}]`);
  process.exit(2);
}

// `npm pack` in a fresh clone comes here with nothing installed.
if (!existsSync(fromRoot('node_modules'))) ensureInstalled();

await buildTargets({
  names: positionals.length > 0 ? positionals : TARGET_NAMES,
  force: !values['if-stale'],
});
