import type { Incident } from '@/lib/model/shapes/triage';
import { CalendarX, CircleX, Clock, ShieldAlert, Unplug } from 'lucide-react';
import { STATUS_LOOKS, type Look } from '../ui/status';
import { busHref, findingsHref, jobHref, projectHref, runHref } from '../url/search-params';

/** An incident, or a symptom of one. */
export type Trouble = Incident['symptoms'][number];

export const TROUBLE_LOOKS: Record<Trouble['kind'], Look> = {
  failed: { label: 'Failed', icon: CircleX, tone: 'bad' },
  lost: { label: 'Lost', icon: Unplug, tone: 'bad' },
  missed: { label: 'Missed', icon: CalendarX, tone: 'warn' },
  stale: { label: 'Stale', icon: Clock, tone: 'warn' },
  skipped: STATUS_LOOKS.skipped,
  violation: { label: 'Violation', icon: ShieldAlert, tone: 'bad' },
};

export function isViolation({ kind }: Trouble): boolean {
  return kind === 'violation';
}

/** A silence has no run at fault, so it leads to the job, the project or the bus that is silent. */
export function troubleHref({
  kind,
  project_id,
  job,
  bus,
  run,
  rule,
}: Trouble & { rule?: string | null }): string {
  if (kind === 'violation') return findingsHref({ rule: rule ?? null, project_id, bus });
  if (run && kind !== 'missed' && kind !== 'stale') return runHref(run.id);
  if (project_id !== null && job !== null) return jobHref({ project_id, job });
  return project_id === null ? busHref(bus ?? '') : projectHref(project_id);
}
