import { parseArgs } from 'node:util';
import { buildTargets, TARGET_NAMES } from './lib/targets.mjs';

const { values, positionals } = parseArgs({
  options: { 'if-stale': { type: 'boolean' } },
  allowPositionals: true,
});

if (positionals.some((name) => !TARGET_NAMES.includes(name))) {
  console.error(`Usage: node scripts/build.mjs [--if-stale] [${TARGET_NAMES.join('] [')}]`);
  process.exit(2);
}

await buildTargets({
  names: positionals.length > 0 ? positionals : TARGET_NAMES,
  force: !values['if-stale'],
});
