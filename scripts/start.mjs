import { ensureInstalled } from './lib/install.mjs';
import { serveDemo } from './lib/serve-demo.mjs';
import { buildTargets } from './lib/targets.mjs';

await serveDemo(async () => {
  ensureInstalled();
  await buildTargets();
  await import('../dist/cli.js');
});
