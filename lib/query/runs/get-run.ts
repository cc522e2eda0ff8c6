import { unique, uniqueBy } from '../../base/core/collections';
import { INVARIANTS, type Invariant } from '../../base/core/vocabulary';
import { withoutValues } from '../../base/text/secrets';
import { isoOrNull, toIso } from '../../base/time/format';
import type { TimeOptions } from '../../base/time/moment';
import { gatherFacts } from '../../intake/derive/facts';
import { EvidenceCache } from '../../intake/evidence/evidence-cache';
import { gatherEvidence } from '../../intake/evidence/gather';
import { readLogTail } from '../../intake/evidence/read-log';
import type { ManifestUse, RunEvidence } from '../../model/evidence/run-evidence';
import type { Layout } from '../../model/portfolio/layout';
import { hashMismatch } from '../../model/rules/each/hash-mismatch';
import { judgeRun, type JudgedObservation } from '../../model/rules/judge';
import { unexpired } from '../../model/rules/settings';
import type { ResolvedRun } from '../../model/run/resolve';
import type { Run, RunDetail } from '../../model/shapes/runs';
import { toRef } from '../../store/history/run-sql';
import { toRun } from '../../store/history/to-run';
import { lookUpNames } from '../../store/rows/names';
import { keysOfRuns, withEvidenceKeys } from '../../store/rows/run-keys';
import type { Tower } from '../../store/tower/tower';
import { viewOf } from '../../store/tower/view';
import { diagnose } from '../triage/diagnose';
import { findRun } from './find-run';
import { linkPointers } from './links';
import { findRelatives } from './relatives';

const MAX_EVIDENCE = 20;
const MAX_RECORDS = 100;

const NOT_APPLICABLE: Record<Invariant, string> = {
  '1': 'The run wrote no bus.',
  '2': 'The run wrote no item on a bus.',
  '3': 'The run read no item from a bus.',
  '4': 'The run lists no input and no output.',
  '5': 'The run wrote no bus.',
};

export async function getRun(tower: Tower, id: string, options: TimeOptions = {}): Promise<RunDetail> {
  const view = viewOf(tower, options);
  const { row, run, attempts } = await findRun(view, id);
  const { q, portfolio } = view;
  const files = new EvidenceCache(q, portfolio.layout, null);
  const ownKeys = await keysOfRuns(q, [run], lookUpNames);
  const [evidence] = (await gatherEvidence(q, portfolio, [run], ownKeys, files)) as [RunEvidence];
  const keys = await withEvidenceKeys(q, ownKeys, [evidence], portfolio.layout, lookUpNames);
  const examined = { id: row.id, run, evidence };
  const judged = judgeRun((await gatherFacts(q, portfolio, [examined], keys, files))(examined));
  const { logPath } = run.details;
  const summary = toRun(view, row, run);
  const detail = {
    ...summary,
    ...(await linkPointers(view, row, run, keys)),
    source_job: run.sourceJob,
    ...describeDetails(run),
    ...describeVerdicts(summary, judged, view.now),
    ...(await findRelatives(view, row, run)),
    manifests: evidence.manifests.map((use) => describeManifest(use, evidence, portfolio.layout)),
    log: logPath === undefined ? null : readLogTail(portfolio, logPath, run.pathBase),
    diagnosis: await diagnose(view, row, run),
    attempts: attempts.map(toRef),
    records: run.records.slice(0, MAX_RECORDS).map((record) => ({
      file: record.file,
      line: record.line,
      received_at: toIso(record.receivedAt),
      text: record.body,
    })),
  };
  return withoutValues(
    detail,
    run.records.flatMap(({ parsed }) => parsed.details.secrets ?? []),
  );
}

type DetailKey =
  'errors' | 'warnings' | 'notes' | 'stages' | 'counters' | 'schema_versions' | 'environment' | 'log_path';

function describeDetails({ details }: ResolvedRun): Pick<RunDetail, DetailKey> {
  return {
    errors: details.errors ?? [],
    warnings: details.warnings ?? [],
    notes: details.notes ?? [],
    stages: (details.stages ?? []).map(({ name, status, sourceStatus, start, end }) => ({
      name,
      status,
      source_status: sourceStatus,
      ts_start: isoOrNull(start),
      ts_end: isoOrNull(end),
    })),
    counters: details.counters ?? {},
    schema_versions: details.schemaVersions ?? [],
    environment: details.environment ?? {},
    log_path: details.logPath ?? null,
  };
}

function describeVerdicts(
  run: Run,
  judged: JudgedObservation[],
  now: number,
): Pick<RunDetail, 'verdicts' | 'violations'> {
  const worstFirst = ['fail', 'unknown', 'pass'].flatMap((outcome) =>
    judged.filter((seen) => seen.outcome === outcome),
  );
  const failures = uniqueBy(
    judged.filter(({ outcome }) => outcome === 'fail'),
    ({ rule, message }) => rule.id + message,
  );
  return {
    verdicts: INVARIANTS.map((invariant) => {
      const seen = unique(
        worstFirst.filter(({ decides }) => decides.includes(invariant)).map(({ message }) => message),
      );
      return {
        invariant,
        verdict: run.invariants[invariant],
        evidence: seen.length > 0 ? seen.slice(0, MAX_EVIDENCE) : [NOT_APPLICABLE[invariant]],
      };
    }),
    violations: failures
      .slice(0, 5 * MAX_EVIDENCE)
      .map(({ rule, severity, bus = null, message, waiver, file }) => ({
        rule: rule.id,
        severity,
        invariant: rule.invariant,
        bus,
        message,
        fix: rule.fix({ project: run.project_id, bus }),
        waived_by: unexpired(waiver, now)?.adr ?? null,
        item: rule.id === hashMismatch.id ? (file ?? null) : null,
      })),
  };
}

function describeManifest(
  use: ManifestUse,
  { files }: RunEvidence,
  layout: Layout,
): RunDetail['manifests'][number] {
  const { written, via, file, manifest } = use;
  const seen = file.state === 'absent' ? 'cleaned' : 'present';
  return {
    path: written,
    via,
    state: manifest ? seen : file.state === 'absent' ? 'absent' : 'unknown',
    note: manifest ? manifest.problem : file.state === 'folder' ? 'it is a folder' : file.stamp || null,
    seen_at: isoOrNull(file.seenAt),
    run_id: manifest?.runId ?? null,
    lacks: manifest?.lacks ?? [],
    files: files
      .filter(({ from }) => from === use)
      .map(({ written: path, location, bus, expected, actual, result, note }) => ({
        path,
        name: layout.keyOf(location),
        bus,
        expected,
        actual,
        result,
        note,
      })),
  };
}
