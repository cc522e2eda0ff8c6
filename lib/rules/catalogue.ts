import { indexBy } from '../collections';
import { danglingIndexEntry } from './each/dangling-index-entry';
import { dependencyCycle } from './each/dependency-cycle';
import { duplicateProject } from './each/duplicate-project';
import { failedRunPublished } from './each/failed-run-published';
import { hashMismatch } from './each/hash-mismatch';
import { incompleteManifest } from './each/incomplete-manifest';
import { incompleteRunRecord } from './each/incomplete-run-record';
import { missingDeclaration } from './each/missing-declaration';
import { missingManifest } from './each/missing-manifest';
import { noProducer } from './each/no-producer';
import { notAdmitted } from './each/not-admitted';
import { orphanWrite } from './each/orphan-write';
import { scratchpadDependency } from './each/scratchpad-dependency';
import { sideChannel } from './each/side-channel';
import { statusConflict } from './each/status-conflict';
import { undeclaredRead } from './each/undeclared-read';
import { undeclaredSchemaVersion } from './each/undeclared-schema-version';
import { undeclaredWrite } from './each/undeclared-write';
import { unindexedRead } from './each/unindexed-read';
import { unindexedWrite } from './each/unindexed-write';
import { unknownBus } from './each/unknown-bus';
import { unregisteredProject } from './each/unregistered-project';
import { unusedDeclaration } from './each/unused-declaration';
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
];

export const RULES_BY_ID: ReadonlyMap<string, Rule> = indexBy(RULES, ({ id }) => id);

/** Such a rule can be relaxed only by an accepted ADR. */
export function guardsInvariant(rule: Rule): boolean {
  return rule.invariant !== null && rule.severity === 'error';
}
