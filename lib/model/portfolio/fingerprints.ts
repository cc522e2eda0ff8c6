import { groupBy, unique } from '../../base/core/collections';
import { canonicalJson, sha256 } from '../../base/text/hash';
import type { Config } from '../declarations/config/config-shape';
import type { JobConfig } from '../declarations/config/jobs';
import { UUID, type Project } from '../declarations/project';
import type { BusConfig, Portfolio } from './portfolio';

// Stored runs must be judged again whenever something that they were judged by changes. So each list in this file
// does two jobs: it is the type through which the judging code sees the portfolio, and it is what gets hashed. Code
// that reads anything else does not compile until it is listed here.

/** Raise it when a change of code alters what stored records derive to: every store then derives again. */
const DERIVATION_VERSION = 3;

const CONFIG_KEYS = [
  'timezone',
  'date_order',
  'encoding',
  'path_map',
  'sources',
  'status_map',
  'shared_libraries',
  'exceptions',
  'rules',
  'enforce_from',
] as const;
export type JudgingConfig = Pick<Config, (typeof CONFIG_KEYS)[number]>;

const BUS_KEYS = ['paths', 'index', 'adr', 'aliases'] as const;
export type JudgingBus = Pick<BusConfig, (typeof BUS_KEYS)[number]>;

/** The columns by which a project claims a name, a folder or a file, which can affect any project's runs. */
const CLAIM_KEYS = ['project_id', 'aliases', 'root', 'run_record_location'] as const;
export type ProjectClaims = Pick<Project, (typeof CLAIM_KEYS)[number]>;

/** The columns that affect only the project's own runs. */
const OWN_KEYS = [
  'project_id',
  'reads_buses',
  'writes_buses',
  'bus_role',
  'schema_versions',
  'enforce_from',
] as const;
export type JudgingProject = Pick<Project, (typeof OWN_KEYS)[number]>;

/** The settings of a job that affect its runs. They are hashed with the job's project. */
const JOB_KEYS = ['job', 'matches', 'lost_after'] as const;
type JudgingJob = Pick<JobConfig, (typeof JOB_KEYS)[number]>;

/** All of the portfolio that parsing, resolving and judging a run may read, beside the run's own `JudgingProject`. */
export interface JudgingPortfolio extends Pick<
  Portfolio,
  'layout' | 'sources' | 'projectId' | 'busName' | 'namesBus' | 'whyUnknownBus' | 'acceptedAdr'
> {
  readonly config: JudgingConfig;
  readonly buses: ReadonlyMap<string, JudgingBus>;
  readonly jobs: { find(project: string, job: string): JudgingJob | undefined };
}

/** For each member of `JudgingPortfolio`, the data that its answers come from. */
function inputsOf(
  portfolio: Portfolio,
  isPortable: boolean,
): Record<Exclude<keyof JudgingPortfolio, 'jobs'>, unknown> {
  const { config, projects, rows } = portfolio;
  const buses = [...portfolio.buses];
  const claims = rows.filter(hasClaims);
  const citedAdrs = [...portfolio.buses.values(), ...config.exceptions, ...Object.values(config.rules)].map(
    (part) => part?.adr,
  );
  return {
    config: pick(config, CONFIG_KEYS),
    buses: buses.map(([name, bus]) => [name, pick(bus, BUS_KEYS)]),
    // Of several rows with one id, only the first gives the root.
    layout: [
      claims.map((row) => [pick(row, CLAIM_KEYS), projects.get(row.project_id)?.root]),
      portfolio.layout.aliases.inputs(isPortable),
    ],
    sources: [config.sources, claims.map(({ run_record_location }) => run_record_location)],
    projectId: claims.flatMap(({ aliases }) => aliases.map((alias) => [alias, portfolio.projectId(alias)])),
    busName: buses.map(([name, { aliases }]) => [name, aliases]),
    namesBus: buses.map(([name]) => name),
    whyUnknownBus: buses.map(([name]) => portfolio.whyUnknownBus(name)),
    acceptedAdr: unique(citedAdrs.map((id) => portfolio.acceptedAdr(id))),
  };
}

/** Hashes of what stored runs were judged by. The store keeps them as JSON. */
export interface Fingerprints {
  /** Of `common` and `projects` together. */
  fingerprint: string;
  /** Of the `JudgingPortfolio`. When it changes, every run is judged again. */
  common: string;
  /** Of each `JudgingProject` with its jobs. When one changes, that project's runs are judged again. */
  projects: [id: string, hash: string][];
}

/** `dir` is null where each machine may keep the folder somewhere else. */
export function fingerprintsOf(portfolio: Portfolio, dir: string | null): Fingerprints {
  const common = hashOf({ version: DERIVATION_VERSION, dir, ...inputsOf(portfolio, dir === null) });
  const jobs = groupBy(portfolio.jobs.all, ({ project }) => project);
  const projects = unique([...portfolio.projects.keys(), ...jobs.keys()]).map((id): [string, string] => {
    const row = portfolio.projects.get(id);
    const own = (jobs.get(id) ?? []).map((job) => pick(job, JOB_KEYS));
    return [id, hashOf([row ? pick(row, OWN_KEYS) : null, own]).slice(0, 16)];
  });
  return { fingerprint: hashOf([common, projects]), common, projects };
}

/** An id that is an upper-case UUID counts too: it takes that spelling from a project with the lower-case alias. */
function hasClaims({ project_id, aliases, root, run_record_location }: ProjectClaims): boolean {
  return aliases.length > 0 || root !== null || Boolean(run_record_location?.length) || UUID.test(project_id);
}

function pick<T>(source: T, keys: readonly (keyof T)[]): unknown[] {
  return keys.map((key) => source[key]);
}

function hashOf(value: unknown): string {
  return sha256(canonicalJson(value));
}
