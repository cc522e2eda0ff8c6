import { indexBy } from '../../base/core/collections';
import type { Config } from '../declarations/config/config-shape';
import type { RuleId } from '../declarations/rule-ids';
import { anomaly } from './each/anomaly';
import { contractDrift } from './each/contract-drift';
import { costSpike } from './each/cost-spike';
import { danglingIndexEntry } from './each/dangling-index-entry';
import { dependencyCycle } from './each/dependency-cycle';
import { deprecatedDependency } from './each/deprecated-dependency';
import { duplicateProject } from './each/duplicate-project';
import { failedRunPublished } from './each/failed-run-published';
import { hashMismatch } from './each/hash-mismatch';
import { idleProject } from './each/idle-project';
import { incompleteManifest } from './each/incomplete-manifest';
import { incompleteRunRecord } from './each/incomplete-run-record';
import { jobGoneQuiet } from './each/job-gone-quiet';
import { lifecycleDrift } from './each/lifecycle-drift';
import { missingDeclaration } from './each/missing-declaration';
import { missingManifest } from './each/missing-manifest';
import { noProducer } from './each/no-producer';
import { notAdmitted } from './each/not-admitted';
import { orphanWrite } from './each/orphan-write';
import { policyUnknown } from './each/policy-unknown';
import { schemaViolation } from './each/schema-violation';
import { scratchpadDependency } from './each/scratchpad-dependency';
import { sideChannel } from './each/side-channel';
import { statusConflict } from './each/status-conflict';
import { sunsetRun } from './each/sunset-run';
import { undeclaredRead } from './each/undeclared-read';
import { undeclaredSchemaVersion } from './each/undeclared-schema-version';
import { undeclaredWrite } from './each/undeclared-write';
import { unfinishedRun } from './each/unfinished-run';
import { unindexedRead } from './each/unindexed-read';
import { unindexedWrite } from './each/unindexed-write';
import { unknownBus } from './each/unknown-bus';
import { unknownDependency } from './each/unknown-dependency';
import { unregisteredProject } from './each/unregistered-project';
import { unregisteredService } from './each/unregistered-service';
import { unresolvedContract } from './each/unresolved-contract';
import { unusedDeclaration } from './each/unused-declaration';
import { zombie } from './each/zombie';
import { policyRule } from './policy-rule';
import type { Rule } from './rule';

/** In the order in which findings are listed. */
export const RULES: readonly Rule[] = [
  incompleteRunRecord,
  orphanWrite,
  missingManifest,
  hashMismatch,
  incompleteManifest,
  unindexedRead,
  danglingIndexEntry,
  unindexedWrite,
  sideChannel,
  undeclaredRead,
  undeclaredWrite,
  missingDeclaration,
  unknownBus,
  duplicateProject,
  unregisteredProject,
  scratchpadDependency,
  noProducer,
  unusedDeclaration,
  dependencyCycle,
  notAdmitted,
  undeclaredSchemaVersion,
  failedRunPublished,
  statusConflict,
  unfinishedRun,
  jobGoneQuiet,
  unknownDependency,
  deprecatedDependency,
  sunsetRun,
  idleProject,
  lifecycleDrift,
  policyUnknown,
  unresolvedContract,
  schemaViolation,
  contractDrift,
  zombie,
  costSpike,
  anomaly,
  unregisteredService,
];

export const RULES_BY_ID: ReadonlyMap<string, Rule> = indexBy(RULES, ({ id }) => id);

/** Such a rule can be relaxed only by an accepted ADR. */
export function guardsInvariant(rule: Rule): boolean {
  return rule.invariant !== null && rule.severity === 'error';
}

/** The catalogue, and the user's policies. */
export function rulesOf({ policies }: Config): Rule[] {
  return [...RULES, ...policies.map(policyRule)];
}

/** The rules that guard an invariant and that the configuration sets to less than an error. */
export function relaxedInvariants({
  rules,
}: Config): { rule: Rule; severity: string; adr?: string | undefined }[] {
  return RULES.filter(guardsInvariant).flatMap((rule) => {
    const setting = rules[rule.id as RuleId];
    return setting && setting.severity !== 'error' ? [{ rule, ...setting }] : [];
  });
}
