import { check } from '../../lib/findings/check';
import { parseInput } from '../../lib/shapes/parse-input';
import { findingQuery } from '../../lib/shapes/queries';
import type { Action } from '../define';
import { checkAsText } from '../output/check-text';
import { noteProblems } from '../output/ingest-report';
import { print, printJson } from '../output/text';
import { withTower } from '../with-tower';

export const checkPortfolio: Action = async (flags) => {
  const asJson = flags.format === 'json' || (flags.format === undefined && flags.json);
  const query = { ...parseInput(findingQuery, flags), places: !asJson, strict: flags.strict === true };
  const result = await withTower(flags, (tower) => check(tower, query));
  noteProblems(result.scanned);
  if (asJson) printJson({ findings: result.findings });
  else print(checkAsText(result));
  return result.passed ? 0 : 1;
};
