import { isNotNull } from 'drizzle-orm';
import { compare } from 'semver';
import { findLatestWriters } from '../derive/io';
import { lookUpNames } from '../derive/names';
import { describeError } from '../errors';
import { raiseRevision, readMeta, writeMeta } from '../meta';
import { resolveIn, shortPath } from '../portfolio/paths';
import { listFiles, statOrNull, toPattern } from '../portfolio/patterns';
import type { Portfolio } from '../portfolio/portfolio';
import { asObject } from '../records/fields';
import type { Fault } from '../rules/rule';
import { runsById, type View } from '../runs/run-sql';
import type { Asset } from '../shapes/contracts';
import { canonicalJson } from '../text/hash';
import type { Tower } from '../tower';
import { Catalogue, restates } from './catalogue';
import { checkItems } from './check-items';
import { assetHash, parseAsset, readDataFile, registerAsset } from './register';
import { parseRequirement } from './requirement';
import { schemaChanges } from './schema-changes';
import { schemaOfBus } from './uses';

/** Registers the configured asset files, validates new items, and compares deployed files with their assets. */
export async function scanContracts(tower: Tower, portfolio: Portfolio): Promise<void> {
  const { assets, deployed } = portfolio.config.contracts;
  const typed = [...portfolio.buses.keys()].filter((bus) => schemaOfBus(portfolio, bus));
  const held = (await readMeta(tower.store.read, 'drift')) ?? [];
  if (assets.length + deployed.length + typed.length + held.length === 0) return;

  const refused = await registerFiles(tower, portfolio);
  const catalogue = await Catalogue.load(tower.store.read);
  for (const bus of typed) {
    const { id = '', range = '' } = schemaOfBus(portfolio, bus) ?? {};
    const [version] = catalogue.candidates(id, range);
    if (version?.asset.schema !== undefined) await checkItems(tower, portfolio, bus, version);
  }
  const drift = [...refused, ...deployed.flatMap((entry) => findDrift(portfolio, catalogue, entry) ?? [])];
  if (JSON.stringify(drift) === JSON.stringify(held)) return;
  await tower.store.write(async (q) => {
    await writeMeta(q, 'drift', drift);
    await raiseRevision(q);
  });
}

export async function registerFiles(tower: Tower, { config, dir }: Portfolio): Promise<Fault[]> {
  const refused: Fault[] = [];
  const attempt = async (file: string, work: () => unknown): Promise<void> => {
    try {
      await work();
    } catch (error) {
      const { code, detail } = describeError(error);
      if (code === 'internal' || code === 'store-unavailable') throw error;
      refused.push({
        project: null,
        bus: null,
        message: `${file} cannot be registered. ${detail}`,
        file,
        line: 1,
      });
    }
  };
  const read: { file: string; asset: Asset }[] = [];
  for (const path of config.contracts.assets.flatMap((pattern) =>
    listFiles(toPattern(dir, pattern), '**/*.{json,yaml,yml}'),
  )) {
    const file = shortPath(dir, path);
    await attempt(file, () => read.push({ file, asset: parseAsset(readDataFile(path, file)) }));
  }
  const { byId } = await Catalogue.load(tower.store.read);
  for (const { file, asset } of read.sort((a, b) => compare(a.asset.version, b.asset.version))) {
    const isKnown = byId
      .get(asset.id)
      ?.some((held) => held.hash === assetHash(asset) && !restates(held, asset));
    if (!isKnown) await attempt(file, () => registerAsset(tower, asset));
  }
  return refused;
}

function findDrift(
  portfolio: Portfolio,
  catalogue: Catalogue,
  entry: Portfolio['config']['contracts']['deployed'][number],
): Fault | null {
  const { id, range } = parseRequirement(entry.asset);
  const [version] = catalogue.candidates(id, range, entry.dimensions);
  if (!version) return null;
  const { asset } = version;
  const path = resolveIn(portfolio.dir, entry.path);
  const file = shortPath(portfolio.dir, path);
  const location = { path, isName: false, rootless: false };
  const project =
    entry.project === undefined
      ? (portfolio.layout.ownersOf(location)[0] ?? null)
      : portfolio.projectId(entry.project);
  const fault = (how: string): Fault => ({
    project,
    bus: null,
    location,
    file,
    line: 1,
    message: `${file} should be ${id} ${asset.version}, but ${how}.`,
  });
  if (!statOrNull(path)) return fault('it is absent');
  try {
    const value = readDataFile(path, file);
    // The file may be the whole asset, or only what that carries.
    if ([asset.schema, asset.content].some((form) => canonicalJson(form) === canonicalJson(value)))
      return null;
    if (assetHash(asObject(value) as Asset) === version.hash) return null;
    const [change] = schemaChanges(asset.schema, asObject(value).schema ?? value);
    return fault(asset.type === 'schema' && change ? `${change.path} ${change.change}` : 'it differs');
  } catch (error) {
    return fault(`it cannot be read (${describeError(error).detail})`);
  }
}

export interface ContractFaults {
  invalidItems: Fault[];
  drift: Fault[];
  catalogue: Catalogue;
}

export async function findContractFaults(view: View): Promise<ContractFaults> {
  const { q, portfolio } = view;
  const rows = await q.db.select().from(q.t.itemChecks).where(isNotNull(q.t.itemChecks.problem));
  const invalid = rows
    .filter(({ bus }) => schemaOfBus(portfolio, bus))
    .sort((a, b) => (a.file < b.file ? -1 : 1));
  const paths = await lookUpNames(
    q,
    'paths',
    invalid.map(({ file }) => file),
  );
  const writes = new Map((await findLatestWriters(q, 'path', paths.all())).map(({ key, run }) => [key, run]));
  const runs = new Map(
    (writes.size > 0 ? await runsById(view, writes.values()) : []).map((run) => [run.id, run]),
  );
  return {
    invalidItems: invalid.map(({ bus, file, line, problem }) => {
      const run = runs.get(writes.get(paths.find(file) ?? 0) ?? 0);
      return {
        project: run?.project ?? null,
        bus,
        file,
        line,
        age: run?.ts ?? null,
        location: portfolio.layout.fromKey(file),
        message: `${file}:${line} ${problem}.`,
      };
    }),
    drift: (await readMeta(q, 'drift')) ?? [],
    catalogue: await Catalogue.load(q),
  };
}
