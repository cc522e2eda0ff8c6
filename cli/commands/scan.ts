import { scan } from '../../lib/ingest/scan';
import type { Action } from '../define';
import { reportIngest } from '../output/ingest-report';
import { withTower } from '../with-tower';

export const scanSources: Action = async (flags) => reportIngest(await withTower(flags, scan), flags.json);
