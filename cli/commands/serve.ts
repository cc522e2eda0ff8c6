import type { Action } from '../define';
import { runServer } from '../server/run-server';
import { placeOf } from '../with-tower';

export const serve: Action = async (flags) => {
  await runServer(flags, placeOf(flags));
  // Next keeps timers of its own.
  process.exit(0);
};
