import type { Action } from '../define';
import { runServer } from '../server/run-server';
import { readEnvironment } from '../../lib/environment';

export const serve: Action = async (flags) => {
  await runServer(flags, { dir: flags.dir ?? '.', environment: readEnvironment() });
  // Next keeps timers of its own.
  process.exit(0);
};
