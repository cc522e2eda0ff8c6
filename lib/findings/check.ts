import { scan } from '../ingest/scan';
import { CONFIG_FILE, configPath } from '../portfolio/load';
import { shortPath } from '../portfolio/paths';
import { statOrNull } from '../portfolio/patterns';
import type { Portfolio } from '../portfolio/portfolio';
import { rulesOf } from '../rules/catalogue';
import { severityOf } from '../rules/settings';
import type { Finding } from '../shapes/findings';
import type { IngestResult } from '../shapes/ingest';
import type { FindingQuery } from '../shapes/queries';
import type { Snapshot, TopologyDiff } from '../shapes/snapshots';
import { diffSnapshots } from '../snapshots/diff';
import { currentSnapshot } from '../snapshots/history';
import { findUndecided, UNDECIDED_CHANGE } from '../snapshots/undecided';
import type { Tower } from '../tower';
import { listFindings } from './list-findings';

export interface CheckOptions extends Partial<FindingQuery> {
  /** Warnings count too. */
  strict?: boolean | undefined;
  base?: Snapshot | undefined;
}

export interface CheckResult {
  findings: Finding[];
  /** Those of `findings` that fail the check. */
  blocking: Finding[];
  scanned: IngestResult;
  /** Against the base, if one was given. */
  diff: TopologyDiff | null;
  /** The ids of the rules that were applied. */
  rules: string[];
  /** The file to point at for a finding that has none of its own. */
  home: string;
  /** No project is declared and no run is stored, as in the wrong folder. It fails a strict check. */
  isEmpty: boolean;
  passed: boolean;
}

/** Scans, then judges. */
export async function check(tower: Tower, { strict, base, ...query }: CheckOptions): Promise<CheckResult> {
  const { since } = tower.moment(query);
  const scanned = await scan(tower);
  const { portfolio } = tower;
  const { findings } = await listFindings(tower, query);
  const rules: string[] = rulesOf(portfolio.config)
    .filter((rule) => severityOf(rule, portfolio) !== null)
    .map(({ id }) => id);

  let diff: TopologyDiff | null = null;
  if (base) {
    const fresh = await currentSnapshot(tower, query);
    diff = diffSnapshots(base, fresh);
    findings.unshift(...findUndecided(portfolio, base, fresh, diff, query.places));
    rules.push(UNDECIDED_CHANGE);
  }
  const blocking = findings.filter(
    ({ state, severity, waived_by, enforced, last_seen }) =>
      (state === 'open' || (since !== null && Date.parse(last_seen ?? '') >= since)) &&
      (severity === 'error' || strict) &&
      waived_by === null &&
      enforced,
  );
  const { db, t } = tower.store.read;
  const isEmpty =
    portfolio.rows.length + findings.length === 0 &&
    (await db.select({ id: t.runs.id }).from(t.runs).limit(1)).length === 0;
  const passed = blocking.length === 0 && scanned.newly_rejected === 0 && !(strict && isEmpty);
  return { findings, blocking, scanned, diff, rules, home: homeOf(portfolio), isEmpty, passed };
}

function homeOf({ dir, rows }: Portfolio): string {
  return rows[0]?.file ?? (statOrNull(configPath(dir)) ? shortPath(dir, configPath(dir)) : CONFIG_FILE);
}
