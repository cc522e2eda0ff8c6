import { ingestPaths } from '../../lib/ingest/ingest-paths';
import { parseInput } from '../../lib/shapes/parse-input';
import { ingestQuery } from '../../lib/shapes/queries';
import type { Action } from '../define';
import { reportIngest } from '../output/ingest-report';
import { withTower } from '../with-tower';

export const ingest: Action = async (flags, ...paths) => {
  const { project_id: project } = parseInput(ingestQuery, { project_id: flags.project });
  const result = await withTower(flags, (tower) =>
    ingestPaths(tower, { paths, project, cwd: process.cwd(), stdin: process.stdin }),
  );
  return reportIngest(result, flags.json);
};
