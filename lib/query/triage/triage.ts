import { eq } from 'drizzle-orm';
import { compareText, unique } from '../../base/core/collections';
import { INCIDENT_KINDS } from '../../base/core/vocabulary';
import { isSameName } from '../../base/text/unicode';
import { isoOrNull } from '../../base/time/format';
import type { TimeOptions } from '../../base/time/moment';
import { parseDeadline } from '../../base/time/parse-time';
import type { Config } from '../../model/declarations/config/config-shape';
import { isLive } from '../../model/declarations/project';
import { scheduleOf } from '../../model/declarations/schedule';
import { Dependencies } from '../../model/graph/dependencies';
import type { Edge } from '../../model/shapes/buses';
import type { Incident, Triage } from '../../model/shapes/triage';
import { selectRuns, STRIP_RUNS, toRef } from '../../store/history/run-sql';
import type { Tower } from '../../store/tower/tower';
import { viewOf, type View } from '../../store/tower/view';
import { findFreshness, isMonitored, watchedBuses, type Freshness } from '../buses/freshness';
import { findLastJobRuns, findLineage, NO_JOBS } from '../lineage/find-lineage';
import { findTopology } from '../topology/edges';
import { affectedJobs } from './affected-jobs';
import { findFailures } from './failures';
import { groupByCause, type Flow } from './group-by-cause';
import { findMissed } from './missed';
import { findSkipped } from './skipped';
import { findStale } from './stale';
import { keyOf, type Cause, type Trouble } from './trouble';
import { findUnscheduledJobs } from './unscheduled-jobs';
import { findViolations } from './violations';

/** Lists the open incidents, one for each root cause, worst first. */
export async function triage(
  tower: Tower,
  options: TimeOptions & { forAlerts?: boolean } = {},
): Promise<Triage> {
  const view = viewOf(tower, options);
  const { portfolio } = view;
  const topology = await findTopology(view);
  const { edges, lastRuns } = topology;
  const freshnessOf = await findFreshness(view, watchedBuses(view), edges);
  const troubles = [
    ...(await findFailures(view, edges)),
    ...(await findMissed(view, lastRuns)),
    ...findStale(view, freshnessOf),
    ...(await findViolations(view, topology, options.forAlerts ?? false)),
  ];
  const jobRuns = await findLastJobRuns(view);
  const hasStopped = troubles.some(({ kind }) => kind !== 'violation');
  const observed = hasStopped ? await findLineage(view, jobRuns) : NO_JOBS;
  const flow = { edges, projects: new Dependencies(edges, portfolio.blockingDependencies), observed };

  const unmonitored = findUnmonitored(view, edges, freshnessOf);
  const jobs = await findUnscheduledJobs(view, jobRuns, unmonitored.projects);
  const result: Triage = { incidents: [], muted: [], unmonitored: { ...unmonitored, jobs } };
  for (const [cause, symptoms] of await groupByCause(
    view,
    troubles.concat(findSkipped(view, observed)),
    flow,
  )) {
    const incident = await describeIncident(view, cause, symptoms, flow);
    const mute = findMute(view, cause);
    if (mute)
      result.muted.push({ ...incident, muted_until: isoOrNull(mute.until), reason: mute.reason ?? null });
    else result.incidents.push(incident);
  }
  result.incidents.sort(compareIncidents);
  return result;
}

async function describeIncident(
  view: View,
  cause: Cause,
  symptoms: Trouble[],
  { edges, projects: graph, observed }: Flow,
): Promise<Incident> {
  const { projects } = view.portfolio;
  const { kind, project, bus, run } = cause;
  const live = (id: string): boolean => id !== project && view.portfolio.isLive(id);
  const downstream =
    kind === 'violation'
      ? []
      : project === null
        ? graph.downstream(bus ?? '', 'bus')
        : graph.downstream(project);
  const responsible =
    project === null
      ? edges.filter((edge) => edge.bus === bus && edge.direction === 'write').map((edge) => edge.project_id)
      : [project];
  const strip =
    run && kind !== 'violation'
      ? await selectRuns(view, { where: eq(view.q.t.runs.job, run.jobKey), limit: STRIP_RUNS })
      : [];
  return {
    ...describeTrouble(cause),
    kind,
    affected: unique([...downstream, ...symptoms.flatMap((symptom) => symptom.project ?? [])])
      .filter(live)
      .sort(compareText),
    affected_jobs: affectedJobs(view, observed, cause, symptoms),
    key: keyOf(cause),
    rule: cause.rule,
    owners: unique(responsible.flatMap((id) => projects.get(id)?.owner ?? [])).sort(compareText),
    streak: cause.streak,
    symptoms: symptoms.map(describeTrouble),
    last_runs: strip.reverse().map(toRef),
  };
}

function describeTrouble({
  kind,
  project,
  job,
  bus,
  run,
  summary,
  detail,
  since,
}: Trouble): Incident['symptoms'][number] {
  // A missed or stale incident links to the last run, but that run did not cause the incident.
  const run_id = kind === 'missed' || kind === 'stale' ? null : (run?.runId ?? null);
  return {
    kind,
    project_id: project,
    job,
    bus,
    run_id,
    summary,
    detail,
    since: isoOrNull(since),
    run: run && toRef(run),
  };
}

function findMute(
  { portfolio, now }: View,
  trouble: Trouble,
): (Omit<Config['mutes'][number], 'until'> & { until: number | null }) | undefined {
  return portfolio.config.mutes
    .map((mute) => ({
      ...mute,
      until: mute.until === undefined ? null : parseDeadline(mute.until, portfolio.config.timezone),
    }))
    .find(
      ({ project, job, bus, kind, until }) =>
        (until === null || now <= until) &&
        (project === undefined || portfolio.projectId(project) === trouble.project) &&
        (job === undefined || isSameName(job, trouble.job ?? trouble.run?.job ?? null)) &&
        (bus === undefined || portfolio.busName(bus) === trouble.bus) &&
        (kind === undefined || kind === trouble.kind),
    );
}

/** Most affected projects first, then most affected jobs and symptoms, then by kind (violations last), then oldest first. */
function compareIncidents(a: Incident, b: Incident): number {
  return (
    b.affected.length - a.affected.length ||
    b.affected_jobs.length - a.affected_jobs.length ||
    b.symptoms.length - a.symptoms.length ||
    INCIDENT_KINDS.indexOf(a.kind) - INCIDENT_KINDS.indexOf(b.kind) ||
    compareText(a.since ?? '', b.since ?? '') ||
    compareText(a.key, b.key)
  );
}

function findUnmonitored(
  { portfolio }: View,
  edges: readonly Edge[],
  freshnessOf: (bus: string) => Freshness,
): Omit<Triage['unmonitored'], 'jobs'> {
  const withJobs = new Set(
    portfolio.jobs.all.flatMap(({ project, schedule }) => (schedule?.length ? project : [])),
  );
  const projects = [...portfolio.projects.values()].filter(
    (project) =>
      isLive(project.lifecycle) &&
      !withJobs.has(project.project_id) &&
      !scheduleOf(project, portfolio.config.timezone),
  );
  const buses = unique(edges.map(({ bus }) => bus)).filter((bus) => !isMonitored(freshnessOf(bus)));
  return { projects: projects.map(({ project_id }) => project_id), buses: buses.sort(compareText) };
}
