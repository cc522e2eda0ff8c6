import { and, eq, lte } from 'drizzle-orm';
import { unique } from '../../base/core/collections';
import { compareChecksums } from '../../intake/evidence/compare-checksums';
import { EvidenceCache } from '../../intake/evidence/evidence-cache';
import { gatherEvidence } from '../../intake/evidence/gather';
import type { RunEvidence } from '../../model/evidence/run-evidence';
import { hashMismatch } from '../../model/rules/each/hash-mismatch';
import { selectRuns } from '../../store/history/run-sql';
import { readRuns } from '../../store/history/to-run';
import { lookUpNames } from '../../store/rows/names';
import { findLatestManifestRuns } from '../../store/rows/run-io';
import { keysOfRuns, withEvidenceKeys } from '../../store/rows/run-keys';
import type { View } from '../../store/tower/view';

/** The keys of the files, of these and their manifests' others, for which `hash-mismatch` is open or waived. */
export async function findMismatches(view: View, paths: number[]): Promise<Set<number>> {
  const { q, portfolio } = view;
  const { violations, findingKeys } = q.t;
  const violating = await q.db
    .select({ run: violations.run })
    .from(violations)
    .innerJoin(findingKeys, eq(findingKeys.id, violations.finding))
    .where(
      and(
        q.among(violations.run, unique(await findLatestManifestRuns(q, paths))),
        eq(findingKeys.rule, hashMismatch.id),
        view.cut === null ? undefined : lte(violations.shownAt, view.cut),
      ),
    );
  if (violating.length === 0) return new Set();

  // A violation names only its first file, so the run's evidence is compared again.
  const rows = await selectRuns(view, {
    where: q.among(
      q.t.runs.id,
      violating.map(({ run }) => run),
    ),
  });
  const resolved = await readRuns(view, rows);
  const found = rows.flatMap(({ id, uid }) => {
    const run = resolved.get(uid);
    return run ? { id, run } : [];
  });
  const runs = found.map(({ run }) => run);
  const files = new EvidenceCache(q, portfolio.layout, null);
  const ownKeys = await keysOfRuns(q, runs, lookUpNames);
  const evidence = await gatherEvidence(q, portfolio, runs, ownKeys, files);
  const keys = await withEvidenceKeys(q, ownKeys, evidence, portfolio.layout, lookUpNames);
  const examined = found.map((one, at) => ({ ...one, evidence: evidence[at] as RunEvidence }));
  await compareChecksums(q, portfolio.layout, examined, keys.paths, files);
  return new Set(
    evidence
      .flatMap((one) => one.files)
      .filter(({ result }) => result === 'mismatch')
      .flatMap(({ location }) => keys.paths.find(portfolio.layout.keyOf(location)) ?? []),
  );
}
