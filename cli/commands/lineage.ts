import * as z from 'zod';
import { LINEAGE_FORMATS } from '../../lib/base/core/vocabulary';
import { parseInput } from '../../lib/model/shapes/parse-input';
import { timeQuery } from '../../lib/model/shapes/queries';
import { getLineage } from '../../lib/query/jobs/get-lineage';
import { exportLineage } from '../../lib/query/snapshots/export';
import type { Action } from '../define';
import { formatOf } from '../output/format';
import { lineageAsText } from '../output/lineage-text';
import { print, printJson } from '../output/text';
import { withReport } from '../with-report';

const lineageFlags = timeQuery.extend({ format: z.enum(['text', ...LINEAGE_FORMATS]).optional() });

export const lineage: Action = async (flags) => {
  const { format: asked, ...time } = parseInput(lineageFlags, flags);
  const format = formatOf(asked, flags) ?? 'text';
  const result = await withReport(flags, (tower) => getLineage(tower, time));
  if (format === 'json') printJson(result);
  else if (format === 'text') print(lineageAsText(result));
  else process.stdout.write(exportLineage(result, format));
};
