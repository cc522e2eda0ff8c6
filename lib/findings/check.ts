import { scan } from '../ingest/scan';
import type { Finding } from '../shapes/findings';
import type { IngestResult } from '../shapes/ingest';
import type { FindingQuery } from '../shapes/queries';
import type { Tower } from '../tower';
import { listFindings } from './list-findings';

export interface CheckResult {
  findings: Finding[];
  /** Those of `findings` that fail the check. */
  blocking: Finding[];
  scanned: IngestResult;
  passed: boolean;
}

/** Scans, then judges. `strict` makes warnings count too. */
export async function check(
  tower: Tower,
  query: Partial<FindingQuery> & { strict?: boolean },
): Promise<CheckResult> {
  const { since } = tower.moment(query);
  const scanned = await scan(tower);
  const { findings } = await listFindings(tower, query);
  const blocking = findings.filter(
    ({ state, severity, waived_by, enforced, last_seen }) =>
      (state === 'open' || (since !== null && Date.parse(last_seen ?? '') >= since)) &&
      (severity === 'error' || query.strict) &&
      waived_by === null &&
      enforced,
  );
  return { findings, blocking, scanned, passed: blocking.length === 0 && scanned.newly_rejected === 0 };
}
