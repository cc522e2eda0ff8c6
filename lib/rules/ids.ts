export const RULE_IDS = [
  'incomplete-run-record',
  'missing-manifest',
  'side-channel',
  'undeclared-read',
  'undeclared-write',
  'missing-declaration',
  'unknown-bus',
  'duplicate-project',
  'unregistered-project',
] as const;

export type RuleId = (typeof RULE_IDS)[number];
