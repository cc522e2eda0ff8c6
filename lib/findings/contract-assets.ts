import { compareText, unique } from '../collections';
import { readDataFile } from '../contracts/register';
import { parseRequirement } from '../contracts/requirement';
import { schemaOfBus } from '../contracts/uses';
import { resolveIn, shortPath } from '../portfolio/paths';
import type { Portfolio } from '../portfolio/portfolio';
import { asObject } from '../records/fields';
import type { Fault, PortfolioFacts } from '../rules/rule';

function ofBus(portfolio: Portfolio, bus: string | null): string[] {
  const schema = schemaOfBus(portfolio, bus ?? '');
  return schema ? [schema.id] : [];
}

/** A deployed file is tied to its asset by the configuration. Any other was refused, and names its own. */
function ofFile({ config, dir }: Portfolio, { file, location }: Fault): string[] {
  if (file === null) return [];
  if (location) {
    return config.contracts.deployed
      .filter(({ path }) => shortPath(dir, resolveIn(dir, path)) === file)
      .map(({ asset }) => parseRequirement(asset).id);
  }
  try {
    const { id } = asObject(readDataFile(resolveIn(dir, file), file));
    return typeof id === 'string' ? [id] : [];
  } catch {
    return [];
  }
}

function unresolved({ portfolio, contracts }: PortfolioFacts, { project, bus }: Fault): string[] {
  if (bus !== null) return ofBus(portfolio, bus);
  const wanted =
    project === null
      ? portfolio.config.contracts.deployed
      : (portfolio.projects.get(project)?.requires ?? []).map((asset) => ({ asset, dimensions: {} }));
  return wanted.flatMap(({ asset, dimensions }) => {
    const { id, range, optional } = parseRequirement(asset);
    return optional || contracts.catalogue.candidates(id, range, dimensions).length > 0 ? [] : [id];
  });
}

const FINDERS = new Map<string, (facts: PortfolioFacts, fault: Fault) => string[]>([
  ['schema-violation', ({ portfolio }, { bus }) => ofBus(portfolio, bus)],
  ['contract-drift', ({ portfolio }, fault) => ofFile(portfolio, fault)],
  ['unresolved-contract', unresolved],
]);

/** The ids of the assets that a rule's faults are about. */
export function assetsAtFault(facts: PortfolioFacts, rule: string, faults: readonly Fault[]): string[] {
  const find = FINDERS.get(rule);
  return find ? unique(faults.flatMap((fault) => find(facts, fault))).sort(compareText) : [];
}
