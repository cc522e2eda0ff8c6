import { BUILT_IN_ALIASES, BUILT_IN_BUSES, STATES } from '../../base/core/vocabulary';
import { typoNotice } from '../../base/text/nearest';
import { adrKey, whyNotAccepted, type Adr } from '../../model/declarations/adrs';
import type { ConfigLocator, Declarations } from '../../model/declarations/declarations';
import { projectTypo } from '../../model/declarations/project';
import { Schedule, scheduleOf } from '../../model/declarations/schedule';
import { relaxedInvariants } from '../../model/rules/catalogue';

/** A notice, or nothing, about the setting at a path of the configuration. */
type Remark = [path: PropertyKey[], text: string | null | undefined];

/** Notices on declarations that are valid but probably do not do what was meant. */
export function declarationNotices(declarations: Declarations, place: ConfigLocator): string[] {
  const remarks = [
    ...typos(declarations),
    ...exceptionRemarks(declarations),
    ...relaxedRuleRemarks(declarations),
  ];
  return [
    ...remarks.flatMap(([path, text]) => (text ? `${place(path).join(':')}: ${text}` : [])),
    ...scheduleNotices(declarations),
    ...stateNotices(declarations),
  ];
}

function* typos({ config, projects }: Declarations): Generator<Remark> {
  const builtIn = [...BUILT_IN_BUSES, ...BUILT_IN_ALIASES.keys()];
  const buses = [
    ...builtIn,
    ...Object.entries(config.buses).flatMap(([name, { aliases }]) => [name, ...aliases]),
  ];
  for (const [name, { adr }] of Object.entries(config.buses))
    if (!adr) yield [['buses', name], typoNotice('built-in bus', name, builtIn)];
  for (const list of ['mutes', 'exceptions'] as const)
    for (const [index, { project, bus }] of config[list].entries()) {
      yield [[list, index], project && projectTypo(project, projects)];
      yield [[list, index], bus && typoNotice('bus', bus, buses)];
    }
  for (const name of Object.keys(config.enforce_from))
    yield [['enforce_from', name], projectTypo(name, projects)];
  for (const list of ['sources', 'jobs'] as const)
    for (const [index, { project }] of config[list].entries())
      yield [[list, index], project && projectTypo(project, projects)];
  for (const [index, { project }] of config.contracts.deployed.entries())
    yield [['contracts', 'deployed', index], project && projectTypo(project, projects)];
  const people = projects.flatMap(({ owner }) => owner ?? []);
  for (const [index, { owners }] of config.alerts.targets.entries())
    for (const owner of owners)
      yield [['alerts', 'targets', index, 'owners'], typoNotice('owner', owner, people)];
}

function* exceptionRemarks({ config, projects, adrs }: Declarations): Generator<Remark> {
  for (const [index, { adr, other_project }] of config.exceptions.entries()) {
    yield [['exceptions', index], other_project && projectTypo(other_project, projects)];
    yield [['exceptions', index], unlessAccepted(adrs, adr, 'this exception waives nothing')];
  }
}

function relaxedRuleRemarks({ config, adrs }: Declarations): Remark[] {
  return relaxedInvariants(config).map(({ rule, adr }) => [
    ['rules', rule.id],
    adr && unlessAccepted(adrs, adr, `${rule.id} stays an error`),
  ]);
}

function unlessAccepted(adrs: readonly Adr[], id: string, consequence: string): string | null {
  const key = adrKey(id);
  const problem = whyNotAccepted(adrs.filter((adr) => adrKey(adr.id) === key));
  return problem && `${id} ${problem}, so ${consequence}.`;
}

// Registries hold words such as "manual" there too, so this is no error.
function scheduleNotices({ projects, config }: Declarations): string[] {
  return projects.flatMap((project) => {
    const { file, line, schedule } = project;
    if (schedule === null || scheduleOf(project, config.timezone)) return [];
    return `${file}:${line}: ${Schedule.problemOf(schedule)}, so missed runs go unnoticed.`;
  });
}

function stateNotices({ projects }: Declarations): string[] {
  const unknown = projects.filter(({ lifecycle }) => !STATES.some((state) => state === lifecycle));
  return unknown.map(
    ({ file, line, lifecycle }) =>
      `${file}:${line}: "${lifecycle}" is none of the states ${STATES.join(', ')}; the project counts as live, and not as deployable.`,
  );
}
