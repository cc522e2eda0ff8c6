import { ensureInstalled } from './lib/install.mjs';
import { serveDemo } from './lib/serve-demo.mjs';

process.env.BUSMATRIX_DEV = '1';

await serveDemo(async () => {
  ensureInstalled();
  await import('tsx');
  await import('../cli/main.ts');
});
