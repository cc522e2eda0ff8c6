import { configurationError } from '../../base/core/errors';
import { BUILT_IN_BUSES } from '../../base/core/vocabulary';
import { nearest } from '../../base/text/nearest';
import type { Config } from '../../model/declarations/config/config-shape';
import type { ConfigLocator } from '../../model/declarations/declarations';
import { RULE_IDS } from '../../model/declarations/rule-ids';
import { Schedule } from '../../model/declarations/schedule';
import { BUILT_IN_GATES } from '../../model/declarations/transition-table';
import { relaxedInvariants } from '../../model/rules/catalogue';

/** Throws for a configuration that contradicts itself, has an unreadable schedule, or names an unknown rule or gate. */
export function checkConfig(config: Config, place: ConfigLocator): void {
  checkPolicyIds(config, place);
  checkReferences(config, place);
  checkRelaxedRules(config, place);
  checkBusAliases(config, place);
  checkSchedules(config, place);
}

function checkSchedules({ jobs }: Config, place: ConfigLocator): void {
  for (const [index, { job, schedule }] of jobs.entries()) {
    const problem = schedule && Schedule.problemOf(schedule);
    if (!problem) continue;
    const at = schedule.findIndex((expression) => Schedule.problemOf(expression) !== null);
    throw configurationError(...place(['jobs', index, 'schedule', at]), `job ${job}: ${problem}`);
  }
}

function checkPolicyIds({ policies }: Config, place: ConfigLocator): void {
  const taken = new Set<string>([...RULE_IDS, ...BUILT_IN_GATES]);
  policies.forEach(({ id }, index) => {
    if (taken.has(id))
      throw configurationError(
        ...place(['policies', index, 'id']),
        `"${id}" already names a rule, a gate or a policy`,
      );
    taken.add(id);
  });
}

function checkReferences(config: Config, place: ConfigLocator): void {
  const policies = config.policies.map(({ id }) => id);
  const requireAmong = (name: string, known: readonly string[], path: PropertyKey[], what: string): void => {
    if (!known.includes(name))
      throw configurationError(
        ...place(path),
        `no ${what} is named "${name}"; did you mean "${nearest(name, known)}"?`,
      );
  };
  config.lifecycle.transitions.forEach(({ gates }, index) => {
    for (const gate of gates)
      requireAmong(
        gate,
        [...BUILT_IN_GATES, ...policies],
        ['lifecycle', 'transitions', index, 'gates'],
        'gate or policy',
      );
  });
  config.exceptions.forEach(({ rule }, index) =>
    requireAmong(rule, [...RULE_IDS, ...policies], ['exceptions', index, 'rule'], 'rule'),
  );
}

function checkRelaxedRules(config: Config, place: ConfigLocator): void {
  for (const { rule, severity, adr } of relaxedInvariants(config)) {
    if (adr) continue;
    const example = `{ severity: ${severity}, adr: ADR-0007 }`;
    const problem = `${rule.id} guards invariant ${rule.invariant}; relaxing it needs an accepted ADR: ${example}`;
    throw configurationError(...place(['rules', rule.id]), problem);
  }
}

function checkBusAliases({ buses }: Config, place: ConfigLocator): void {
  const owners = new Map<string, string>(BUILT_IN_BUSES.map((bus) => [bus, bus]));
  for (const name of Object.keys(buses)) owners.set(name.toLowerCase(), name.toLowerCase());
  for (const [name, { aliases }] of Object.entries(buses)) {
    for (const alias of aliases.map((text) => text.toLowerCase())) {
      const owner = owners.get(alias) ?? name.toLowerCase();
      if (owner !== name.toLowerCase())
        throw configurationError(
          ...place(['buses', name, 'aliases']),
          `"${alias}" already names the bus ${owner}`,
        );
      owners.set(alias, owner);
    }
  }
}
