import type { IncidentKind } from '../../base/core/vocabulary';
import type { DatasetKey } from '../../model/graph/datasets';
import type { JobGraph } from '../../model/graph/job-graph';
import type { JobRef } from '../../model/shapes/common';
import type { RunRow } from '../../store/history/run-sql';

/** Something that is wrong now. It becomes an incident, or a symptom of one. */
export interface Trouble {
  kind: IncidentKind | 'skipped';
  project: string | null;
  job: string | null;
  bus: string | null;
  rule: string | null;
  run: RunRow | null;
  summary: string;
  /** The summary without the kind and the subject, for places that already show those. */
  detail: string;
  /** Null for a violation in the registry, which has no timestamp. */
  since: number | null;
  streak: number | null;
  needs: Needs;
  /** The trouble of a child run that made this run fail, or of the parent run that took this one down with it. */
  relative: Trouble | null;
}

/** What a failed run read, or found missing. */
export interface Needs {
  buses: string[];
  datasets: DatasetKey[];
}

/** A trouble that can be an incident. A skipped run is only ever a symptom. */
export type Cause = Trouble & { kind: IncidentKind };

export function isIncident(trouble: Trouble): trouble is Cause {
  return trouble.kind !== 'skipped';
}

export function jobOf({ project, job }: Trouble): JobRef | null {
  return project === null || job === null ? null : { project_id: project, job };
}

/** The jobs that have stopped: its own, or all of a project that missed its schedule. */
export function jobsOf(trouble: Trouble, graph: JobGraph): JobRef[] {
  const job = jobOf(trouble);
  return job ? [job] : trouble.kind === 'missed' ? graph.jobsOf(trouble.project ?? '') : [];
}

export const NO_DETAILS = {
  project: null,
  job: null,
  bus: null,
  rule: null,
  run: null,
  streak: null,
  needs: { buses: [], datasets: [] },
  relative: null,
};

export function keyOf({ kind, project, job, bus, rule }: Trouble): string {
  return [kind, project, job, bus, rule].map((part) => encodeURIComponent(part ?? '')).join('/');
}
