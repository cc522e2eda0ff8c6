import { maskText } from '../../base/text/secrets';
import { addsToProjects, jobLabel, listOf, plural, shorten } from '../../base/text/words';
import { formatDuration } from '../../base/time/format';
import type { Portfolio } from '../../model/portfolio/portfolio';
import type { Incident } from '../../model/shapes/triage';

/** A message's content, before it is formatted for a target. */
export interface AlertEvent {
  type: 'incident.opened' | 'incident.resolved' | 'incidents.summary' | 'lifecycle.changed' | 'test';
  title: string;
  lines: string[];
  url: string | null;
  owners: string[];
  /** The machine-readable payload. */
  data: Record<string, unknown>;
}

const SUMMARY_CHARS = 600;
const LISTED = 10;
const MOST_NAMED = 100;

/**
 * The part of an incident that is stored and sent. Its size is bounded, however long the error or the list of affected
 * projects and jobs.
 */
export interface Brief extends Pick<
  Incident,
  | 'key'
  | 'kind'
  | 'project_id'
  | 'job'
  | 'bus'
  | 'rule'
  | 'run_id'
  | 'summary'
  | 'since'
  | 'owners'
  | 'affected'
> {
  affected_count: number;
  /** Absent in what format 1 stored. */
  affected_jobs?: Incident['affected_jobs'];
  affected_job_count?: number;
  /** A path relative to the dashboard's URL. */
  page: string;
}

export function briefOf({
  key,
  kind,
  project_id,
  job,
  bus,
  rule,
  run_id,
  run,
  summary,
  since,
  owners,
  affected,
  affected_jobs,
}: Incident): Brief {
  const page = run_id !== null && run ? `/runs/${run.id}` : kind === 'violation' ? '/findings' : '/';
  const bounded = {
    summary: shorten(maskText(summary), SUMMARY_CHARS),
    affected: affected.slice(0, MOST_NAMED),
    affected_count: affected.length,
    affected_jobs: affected_jobs.slice(0, MOST_NAMED),
    affected_job_count: affected_jobs.length,
  };
  return { key, kind, project_id, job, bus, rule, run_id, since, owners, page, ...bounded };
}

export function linkTo({ config }: Portfolio, page: string): string | null {
  const base = config.alerts.dashboard_url;
  return base === undefined ? null : base.replace(/\/+$/, '') + page;
}

function subjectOf({ project_id, job, bus }: Brief): string {
  return shorten([project_id, job !== project_id && job, bus].filter(Boolean).join(' / '), 200);
}

const TITLES = {
  failed: 'Failed',
  lost: 'Lost run',
  missed: 'Missed run',
  stale: 'Stale bus',
  violation: 'Broken rule',
};

export function opened(brief: Brief, portfolio: Portfolio): AlertEvent {
  const { page, ...data } = brief;
  const { affected, affected_count, affected_jobs = [], affected_job_count = 0 } = brief;
  const jobs = affected_jobs.map((job) => jobLabel(job, brief.project_id));
  const jobCount = affected_job_count > 1 || addsToProjects(affected_jobs, affected) ? affected_job_count : 0;
  const line = (names: string[], count: number, what: string, says: string): string[] => {
    const listed =
      count > LISTED
        ? `${names.slice(0, LISTED).join(', ')} and ${count - LISTED} more`
        : listOf(names, LISTED);
    return count > 0 ? [shorten(`${plural(count, what)} ${says}: ${listed}.`, SUMMARY_CHARS)] : [];
  };
  return {
    type: 'incident.opened',
    title: `${TITLES[brief.kind]}: ${subjectOf(brief)}`,
    lines: [
      brief.summary,
      ...line(affected, affected_count, 'project', 'affected'),
      ...line(jobs, jobCount, 'job', jobCount > 1 ? 'to run again, in this order' : 'to run again'),
    ],
    url: linkTo(portfolio, page),
    owners: brief.owners,
    data,
  };
}

export function resolved(brief: Brief, portfolio: Portfolio, now: number): AlertEvent {
  const lasted =
    brief.since === null ? '' : ` after ${formatDuration(Math.max(0, now - Date.parse(brief.since)))}`;
  return {
    ...opened(brief, portfolio),
    type: 'incident.resolved',
    title: `Resolved${lasted}: ${subjectOf(brief)}`,
    lines: [`It was: ${brief.summary}`],
  };
}

export function summary(briefs: readonly Brief[], portfolio: Portfolio): AlertEvent {
  const shown = briefs.slice(0, LISTED);
  return {
    type: 'incidents.summary',
    title: `${plural(briefs.length, 'older incident is', 'older incidents are')} open`,
    lines: [
      ...shown.map((brief) => shorten(brief.summary, 200)),
      ...(briefs.length > LISTED ? [`… and ${briefs.length - LISTED} more.`] : []),
    ],
    url: linkTo(portfolio, '/'),
    owners: [],
    data: { count: briefs.length, keys: shown.map(({ key }) => key) },
  };
}
