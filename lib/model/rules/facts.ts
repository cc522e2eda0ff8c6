import type { Catalogue } from '../declarations/asset-catalogue';
import type { Project } from '../declarations/project';
import type { RunEvidence } from '../evidence/run-evidence';
import type { JudgingPortfolio, JudgingProject } from '../portfolio/fingerprints';
import type { Location } from '../portfolio/layout';
import type { Portfolio } from '../portfolio/portfolio';
import type { Clockwork } from '../run/clockwork/clockwork';
import type { ResolvedPointer, ResolvedRun } from '../run/resolve';
import type { Edge } from '../shapes/buses';
import type { PortfolioViolation } from './violation';

// What rules are told. Rules do no I/O, so intake/derive and query/findings gather these first.

/** All that a rule may know about a run. */
export interface RunFacts {
  run: ResolvedRun;
  /** Undefined for a project that is not in the registry. */
  project: JudgingProject | undefined;
  portfolio: JudgingPortfolio;
  evidence: RunEvidence;
  /** The projects that last wrote an off-bus input before the run began; several if they tie. */
  lastWriters(input: ResolvedPointer): string[];
}

/** All that a rule may know about the portfolio as a whole. */
export interface PortfolioFacts {
  portfolio: Portfolio;
  edges: readonly Edge[];
  now: number;
  lastRuns: ReadonlyMap<string, { ts: number; runId: string }>;
  /** Lost runs that are no incident, because their job has succeeded since. Newest first. */
  unfinishedRuns: readonly { project: string; job: string; runId: string; ts: number }[];
  quietJobs: readonly QuietJob[];
  contracts: ContractViolations;
  policies: readonly PolicyOutcome[];
  insights: Insights;
  orphans: readonly FaultyEntry[];
  dangling: readonly FaultyEntry[];
}

/** A job without a schedule that ran like clockwork, and is overdue. */
export interface QuietJob {
  project: string;
  job: string;
  /** The time zone that a schedule of the job would have by default. */
  zone: string;
  lastStart: number;
  clockwork: Clockwork;
}

/** What the last scan found, for the rules to report. */
export interface ContractViolations {
  invalidItems: PortfolioViolation[];
  drift: PortfolioViolation[];
  catalogue: Catalogue;
}

export interface PolicyOutcome {
  policy: string;
  project: Project;
  result: 'pass' | 'fail' | 'unknown';
  message: string;
}

/** What the figures say, for the rules to report. */
export interface Insights {
  zombies: PortfolioViolation[];
  spikes: PortfolioViolation[];
  anomalies: PortfolioViolation[];
  unregisteredServices: PortfolioViolation[];
  /** The last day with telemetry, by project. */
  lastSamples: Map<string, number>;
}

export interface FaultyEntry {
  bus: string;
  /** Its id, or else its path. */
  name: string;
  pathKey: string | null;
  location: Location | null;
  runId: string | null;
  project: string | null;
  age: number | null;
  file: string;
  line: number;
}
