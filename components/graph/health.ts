import { plural } from '@/lib/base/text/words';
import type { Graph } from '@/lib/model/shapes/graph';
import type { JobState } from '@/lib/model/shapes/jobs';
import { STATUS_LOOKS } from '../ui/status';
import type { Tone } from '../ui/tone';

/** The icons. Each tone has one, and some states have their own. */
export type Mark = Tone | 'lost' | 'missed' | 'skipped' | 'blocked';

export interface Health {
  tone: Tone;
  label: string;
  mark?: Mark;
}

export function projectHealth(project: Graph['projects'][number]): Health {
  if (project.failing_jobs > 0) return { tone: 'bad', label: 'Failing' };
  if (project.missed) return { tone: 'warn', label: 'Missed', mark: 'missed' };
  if (!project.registered) return { tone: 'warn', label: 'Unregistered' };
  if (project.open_errors > 0) return { tone: 'warn', label: plural(project.open_errors, 'rule error') };
  if (!project.last_run) return { tone: 'idle', label: 'No runs' };
  if (project.idle) return { tone: 'idle', label: 'No recent run' };
  if (project.last_run.status === 'running') return { tone: 'busy', label: 'Running' };
  if (project.last_run.status === 'unknown') return { tone: 'idle', label: 'Unknown' };
  if (project.last_run.status === 'skipped') return { tone: 'idle', label: 'Skipped', mark: 'skipped' };
  return { tone: 'good', label: 'Healthy' };
}

/** `isBlocked` says that an incident is upstream of the job. */
export function jobHealth({ trouble, quiet, last_run }: JobState, isBlocked: boolean): Health {
  if (trouble === 'failed') return { tone: 'bad', label: 'Failed' };
  if (trouble === 'lost') return { tone: 'bad', label: 'Lost', mark: 'lost' };
  if (trouble === 'missed') return { tone: 'warn', label: 'Missed', mark: 'missed' };
  if (last_run?.status === 'skipped' && !quiet)
    return { tone: isBlocked ? 'warn' : 'idle', label: 'Skipped', mark: 'skipped' };
  if (isBlocked) return { tone: 'warn', label: 'Blocked', mark: 'blocked' };
  if (quiet) return { tone: 'warn', label: 'Quiet' };
  if (!last_run) return { tone: 'idle', label: 'No runs' };
  const { tone, label } = STATUS_LOOKS[last_run.status];
  return { tone, label };
}

export function busHealth({ known, stale }: Graph['buses'][number]): Health | null {
  if (!known) return { tone: 'warn', label: 'No ADR' };
  if (stale === null) return null;
  return stale ? { tone: 'warn', label: 'Stale' } : { tone: 'good', label: 'Fresh' };
}

/** 2 for what has failed, 1 for other trouble, and 0 for none. */
export function urgencyOf(health: Health | null | undefined): number {
  if (health?.tone === 'bad') return 2;
  return health?.tone === 'warn' ? 1 : 0;
}

export function byUrgency(a: { health: Health | null }, b: { health: Health | null }): number {
  return urgencyOf(b.health) - urgencyOf(a.health);
}
