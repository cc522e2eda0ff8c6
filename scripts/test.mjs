import { ensureInstalled } from './lib/install.mjs';
import { runTool } from './lib/project.mjs';
import { buildTargets } from './lib/targets.mjs';

ensureInstalled();
await buildTargets();
runTool('vitest', 'vitest', ['run', '--project=unit*', '--project=postgresql', '--project=integration']);
runTool('@playwright/test', 'playwright', ['test']);
