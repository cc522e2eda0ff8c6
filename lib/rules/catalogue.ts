import { indexBy } from '../collections';
import { duplicateProject } from './each/duplicate-project';
import { incompleteRunRecord } from './each/incomplete-run-record';
import { missingDeclaration } from './each/missing-declaration';
import { missingManifest } from './each/missing-manifest';
import { sideChannel } from './each/side-channel';
import { undeclaredRead } from './each/undeclared-read';
import { undeclaredWrite } from './each/undeclared-write';
import { unknownBus } from './each/unknown-bus';
import { unregisteredProject } from './each/unregistered-project';
import type { Rule } from './rule';

/** In the order in which findings are listed. */
export const RULES: readonly Rule[] = [
  incompleteRunRecord,
  missingManifest,
  sideChannel,
  undeclaredRead,
  undeclaredWrite,
  missingDeclaration,
  unknownBus,
  duplicateProject,
  unregisteredProject,
];

export const RULES_BY_ID: ReadonlyMap<string, Rule> = indexBy(RULES, ({ id }) => id);

/** Such a rule can be relaxed only by an accepted ADR. */
export function guardsInvariant(rule: Rule): boolean {
  return rule.invariant !== null && rule.severity === 'error';
}
