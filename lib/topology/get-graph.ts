import { findFreshness, watchedBuses } from '../buses/freshness';
import { compareText, groupBy, unique } from '../collections';
import { collectFindings, isOpenError } from '../findings/collect';
import { IDLE_DAYS } from '../rules/each/idle-project';
import { latestFailures } from '../runs/failing-jobs';
import { toRef, viewOf } from '../runs/run-sql';
import type { Graph } from '../shapes/graph';
import { DAY } from '../time/format';
import type { TimeOptions } from '../time/moment';
import type { Tower } from '../tower';
import { findMissed } from '../triage/missed';
import { RUN_RECORDS_BUS } from '../vocabulary';
import { findTopology } from './edges';

/** The topology with each node's health. */
export async function getGraph(tower: Tower, options: TimeOptions = {}): Promise<Graph> {
  const view = viewOf(tower, options);
  const { portfolio } = view;
  const topology = await findTopology(view);
  const { edges, lastRuns, buses: names } = topology;
  const findings = await collectFindings(view, topology);
  const errors = groupBy(findings.filter(isOpenError), ({ project }) => project);
  const failures = groupBy(await latestFailures(view), ({ project }) => project);
  const missed = new Set((await findMissed(view, lastRuns)).map(({ project }) => project));

  const freshnessOf = await findFreshness(view, watchedBuses(view), edges);
  const buses = names
    .filter((bus) => bus !== RUN_RECORDS_BUS)
    .map((bus) => ({ bus, known: portfolio.whyUnknownBus(bus) === null, stale: freshnessOf(bus).stale }));
  return {
    projects: unique([...portfolio.projects.keys(), ...lastRuns.keys()])
      .sort(compareText)
      .map((id) => {
        const project = portfolio.projects.get(id);
        const last = lastRuns.get(id);
        return {
          project_id: id,
          title: project?.title ?? null,
          owner: project?.owner ?? null,
          registered: project !== undefined,
          last_run: last ? toRef(last) : null,
          failing_jobs: failures.get(id)?.length ?? 0,
          missed: missed.has(id),
          idle: last !== undefined && last.ts > 0 && view.now - last.ts >= IDLE_DAYS * DAY,
          open_errors: errors.get(id)?.length ?? 0,
        };
      }),
    buses,
    edges,
    dependencies: portfolio.dependencies,
    side_channels: findings.flatMap(({ shown, waiver }) =>
      (shown?.others ?? []).map(([other_project, direction]) => ({
        project_id: shown?.project ?? '',
        other_project,
        direction,
        waived_by: waiver?.adr ?? null,
      })),
    ),
  };
}
