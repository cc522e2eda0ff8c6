import { groupBy, unique } from '../../base/core/collections';
import { CodedError } from '../../base/core/errors';
import { memoize } from '../../base/core/memoize';
import { BUILT_IN_ALIASES, BUILT_IN_BUSES, OWN_PROJECT } from '../../base/core/vocabulary';
import { statOrNull } from '../../base/files/patterns';
import { typoNotice } from '../../base/text/nearest';
import { composed } from '../../base/text/unicode';
import { capitalise } from '../../base/text/words';
import { parseTime } from '../../base/time/parse-time';
import { adrKey, whyNotAccepted, type Adr } from '../declarations/adrs';
import type { Config } from '../declarations/config/config-shape';
import {
  NOTHING_STORED,
  OWN_RECORDS,
  type Declarations,
  type StoredDeclarations,
  type StoredTransition,
} from '../declarations/declarations';
import { blankProject, isLive, projectTypo, UUID, type Project } from '../declarations/project';
import type { Direct } from '../graph/dependencies';
import { fingerprintsOf, type Fingerprints } from './fingerprints';
import { JobSettings } from './job-settings';
import { Layout } from './layout';
import { Sources } from './sources';

const OWN_DECLARATION = blankProject(OWN_PROJECT, { reads_buses: [], writes_buses: ['snapshot_bus'] });

export type BusConfig = Config['buses'][string];

/** The declarations, indexed for the questions that readers and rules ask. It never changes once built. */
export class Portfolio {
  readonly config: Config;
  /** Every row, duplicates too. */
  readonly rows: Project[];
  /** By id; of duplicates, the first. */
  readonly projects = new Map<string, Project>();
  readonly buses = new Map<string, BusConfig>();
  /** From `depends_on`, where that names a registered project. */
  readonly dependencies: (Direct & { blocking: boolean })[];
  readonly blockingDependencies: Direct[];
  /** Each project's latest transition. */
  readonly transitions = new Map<string, StoredTransition>();
  readonly registeredAt: StoredDeclarations['registeredAt'];
  readonly jobs: JobSettings;
  readonly layout: Layout;
  readonly sources: Sources;
  readonly fingerprints: Fingerprints;

  private readonly projectAliases = new Map<string, string>();
  private readonly busAliases = new Map(BUILT_IN_ALIASES);
  private readonly adrsByKey: Map<string, Adr[]>;

  constructor(
    readonly dir: string,
    readonly declarations: Declarations,
    /** Several machines share the store, and each may keep the folder somewhere else. */
    private readonly isShared = false,
    stored: StoredDeclarations = NOTHING_STORED,
  ) {
    this.config = declarations.config;
    this.adrsByKey = groupBy(declarations.adrs, ({ id }) => adrKey(id));
    for (const [name, bus] of Object.entries(this.config.buses)) {
      this.buses.set(this.busName(name), bus);
      for (const alias of bus.aliases) this.busAliases.set(foldBus(alias), this.busName(name));
    }

    const named = (buses: string[] | null): string[] | null =>
      buses && unique(buses.map((bus) => this.busName(bus)));
    this.rows = [...declarations.projects, ...stored.products].map((row) => ({
      ...row,
      reads_buses: named(row.reads_buses),
      writes_buses: named(row.writes_buses),
    }));
    for (const row of this.rows.toReversed()) {
      for (const alias of row.aliases) this.projectAliases.set(alias, row.project_id);
    }
    for (const row of this.rows)
      if (!this.projects.has(row.project_id)) this.projects.set(row.project_id, row);

    this.registeredAt = stored.registeredAt;
    for (const transition of stored.transitions)
      this.transitions.set(this.projectId(transition.project), transition);
    for (const row of this.projects.values())
      row.lifecycle = this.transitions.get(row.project_id)?.to ?? row.lifecycle;

    this.dependencies = [...this.projects.values()].flatMap(({ project_id, dependencies }) =>
      [...groupBy(dependencies, (link) => this.projectId(link.project_id))]
        .filter(([id]) => id !== project_id && this.projects.has(id))
        .map(([id, links]) => ({
          project_id,
          depends_on: id,
          blocking: links.some(({ blocking }) => blocking),
        })),
    );
    this.blockingDependencies = this.dependencies.filter(({ blocking }) => blocking);
    this.jobs = new JobSettings(this.config.jobs, (name) => this.projectId(name));
    this.layout = new Layout(dir, this.config, this.projects, this.buses);
    const own = statOrNull(`${dir}/${OWN_RECORDS}`) ? [{ path: OWN_RECORDS, exclude: [] }] : [];
    this.sources = new Sources(
      this.layout,
      { ...this.config, sources: [...this.config.sources, ...own] },
      this.rows,
    );
    this.fingerprints = fingerprintsOf(this, isShared ? null : dir);
  }

  /** The same declaration files, with newer stored declarations. */
  withStored(stored: StoredDeclarations): Portfolio {
    return new Portfolio(this.dir, this.declarations, this.isShared, stored);
  }

  /** The registry's id for an id or an alias; an unregistered name stays as it is. */
  projectId(written: string): string {
    const name = foldProject(written);
    return this.projects.has(name)
      ? name
      : (this.projectAliases.get(name) ??
          (UUID.test(name) ? this.projectAliases.get(name.toLowerCase()) : undefined) ??
          name);
  }

  /** busmatrix itself publishes snapshots, and needs no row for that. */
  declarationOf(id: string): Project | undefined {
    return this.projects.get(id) ?? (id === OWN_PROJECT ? OWN_DECLARATION : undefined);
  }

  /** A project that is not in the registry counts as live. */
  isLive(id: string): boolean {
    return isLive(this.projects.get(id)?.lifecycle ?? 'ga');
  }

  busName(word: string): string {
    const lower = foldBus(word);
    return this.busAliases.get(lower) ?? lower;
  }

  /** Built in or configured, whether or not an ADR authorises it. */
  namesBus(word: string): boolean {
    const bus = this.busName(word);
    return isBuiltIn(bus) || this.buses.has(bus);
  }

  /** Null when the bus may be used. */
  whyUnknownBus(bus: string): string | null {
    if (isBuiltIn(bus)) return null;
    const adr = this.buses.get(bus)?.adr;
    if (!adr) return 'no ADR is named for it';
    const problem = whyNotAccepted(this.adrsByKey.get(adrKey(adr)) ?? []);
    return problem && `${adr} ${problem}`;
  }

  /** The ADR's own id, if it is accepted. */
  acceptedAdr(id: string | undefined): string | null {
    const files = id === undefined ? [] : (this.adrsByKey.get(adrKey(id)) ?? []);
    return whyNotAccepted(files) === null ? (files[0]?.id ?? null) : null;
  }

  enforceFrom(projectId: string): number | null {
    const dates = Object.entries(this.config.enforce_from);
    const text =
      this.projects.get(projectId)?.enforce_from ??
      (dates.find(([name]) => this.projectId(name) === projectId) ??
        dates.find(([name]) => name === '*'))?.[1];
    return text === undefined ? null : parseTime(text, this.config.timezone);
  }
}

// A memoized string is also a faster map key, because V8 caches its hash.
const foldBus = memoize((word) => composed(word.trim().toLowerCase()));
const foldProject = memoize(composed);

export function isBuiltIn(bus: string): boolean {
  return (BUILT_IN_BUSES as readonly string[]).includes(bus);
}

export function busTypo(name: string, portfolio: Portfolio): string | null {
  return typoNotice('bus', portfolio.busName(name), [...BUILT_IN_BUSES, ...portfolio.buses.keys()]);
}

export function findProject(portfolio: Portfolio, name: string): Project {
  const project = portfolio.projects.get(portfolio.projectId(name));
  if (project) return project;
  const typo = projectTypo(name, portfolio.rows);
  throw new CodedError(
    'not-found',
    typo ? capitalise(typo) : `No project in the registry is named "${name}".`,
  );
}
