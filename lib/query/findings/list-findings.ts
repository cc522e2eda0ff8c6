import { compareText, unique } from '../../base/core/collections';
import { invalidInput } from '../../base/core/errors';
import { nearest } from '../../base/text/nearest';
import { listOf } from '../../base/text/words';
import { isoOrNull } from '../../base/time/format';
import { rulesOf } from '../../model/rules/catalogue';
import { hashMismatch } from '../../model/rules/each/hash-mismatch';
import type { Finding, FindingList } from '../../model/shapes/findings';
import type { FindingQuery } from '../../model/shapes/queries';
import { loadRecords, runsOf } from '../../store/rows/stored-records';
import type { Tower } from '../../store/tower/tower';
import { viewOf, type View } from '../../store/tower/view';
import { collectFindings, type FindingSummary } from './collect';
import { countViolatingRuns, newestViolations, type RunViolation } from './run-findings';

const LISTED_EXAMPLES = 10;

/** Open findings; with `since` also the resolved ones seen in that time, and with `all` every one. */
export async function listFindings(tower: Tower, query: Partial<FindingQuery>): Promise<FindingList> {
  const view = viewOf(tower, query);
  const { portfolio, since } = view;
  const rule = query.rule?.toLowerCase();
  const ids = rulesOf(portfolio.config).map(({ id }) => id);
  if (rule !== undefined && !ids.includes(rule)) {
    throw invalidInput('rule', `no rule is named "${rule}"; did you mean "${nearest(rule, ids)}"?`);
  }
  const wanted = (await collectFindings(view)).filter(
    (finding) =>
      (query.all ||
        (finding.enforced &&
          (finding.isOpen || (since !== null && (finding.ofRuns?.lastSeen ?? 0) >= since)))) &&
      (rule === undefined || finding.rule.id === rule) &&
      (query.project_id === undefined || finding.project === portfolio.projectId(query.project_id)) &&
      (query.bus === undefined || finding.bus === portfolio.busName(query.bus)),
  );
  const findings: Finding[] = [];
  for (const finding of wanted) findings.push(await describeFinding(view, finding, query.places));
  return { findings };
}

async function describeFinding(view: View, finding: FindingSummary, withPlace = false): Promise<Finding> {
  const { rule, project, bus, waiver, ofPortfolio, ofRuns } = finding;
  const newest = ofRuns ? await newestViolations(view, ofRuns) : [];
  const examples = unique([
    ...ofPortfolio.map(({ message }) => message),
    ...newest.flatMap(({ messages }) => messages),
  ]);
  const others = unique(ofRuns?.others.map(([other]) => other) ?? []);
  const reach = others.length > 1 ? ` In all it reaches into ${listOf(others, 10)}.` : '';
  return {
    rule: rule.id,
    severity: finding.severity,
    state: finding.isOpen ? 'open' : 'resolved',
    project_id: project,
    bus,
    message: (examples[0] ?? rule.title) + reach,
    fix: rule.fix(finding),
    count: ofRuns ? await countViolatingRuns(view, ofRuns) : ofPortfolio.length,
    run_ids: newest.map(({ runId }) => runId),
    first_seen: isoOrNull(ofRuns?.firstSeen),
    last_seen: isoOrNull(ofRuns?.lastSeen),
    waived_by: waiver?.adr ?? null,
    waived_until: isoOrNull(waiver?.until),
    enforced: finding.enforced,
    title: rule.title,
    invariant: rule.invariant,
    assets: unique(finding.ofPortfolio.flatMap(({ asset }) => asset ?? [])).sort(compareText),
    runs: newest.map(({ uid, runId }) => ({ id: uid, run_id: runId })),
    examples: examples.slice(0, LISTED_EXAMPLES),
    ...(rule.id === hashMismatch.id ? { items: unique(newest.flatMap(({ file }) => file ?? [])) } : {}),
    ...(withPlace ? await placeOf(view, finding, newest[0]) : {}),
  };
}

// Only on request, because the line number changes with the layout of files and the rest of a finding does not.
async function placeOf(
  { q, portfolio }: View,
  finding: FindingSummary,
  newest: RunViolation | undefined,
): Promise<Pick<Finding, 'file' | 'line'>> {
  const row = portfolio.projects.get(finding.project ?? '');
  let place: { file: string | null; line: number | null } | undefined = finding.ofPortfolio[0];
  if (!place && newest?.file) place = { file: newest.file, line: 1 };
  if (!place && newest && (finding.rule.fixIn === 'record' || !row)) {
    const runs = runsOf(await loadRecords(q, portfolio, [newest.runKey]), portfolio);
    const record = runs.find(({ uid }) => uid === newest.uid)?.records[0];
    if (record && !record.file.startsWith('<')) place = record;
  }
  place ??= row;
  return { file: place?.file ?? null, line: place?.line ?? null };
}
