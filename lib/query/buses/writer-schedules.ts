import { groupBy, indexBy, isPresent, minOf, unique } from '../../base/core/collections';
import { listOf } from '../../base/text/words';
import { firstDueAfter } from '../../model/declarations/due-times';
import type { Schedule } from '../../model/declarations/schedule';
import { jobInWords } from '../../model/graph/job-graph';
import type { Edge } from '../../model/shapes/buses';
import { findAllowance, findScheduledRuns, type ScheduledRuns } from '../../store/history/scheduled-runs';
import type { View } from '../../store/tower/view';
import { findLineage } from '../lineage/find-lineage';
import { findTopology } from '../topology/edges';

/** What is known of when a bus with `fresh_within: schedule` is written. */
export interface WriterSchedules {
  scheduled: (ScheduledRuns & { allowance: number })[];
  /** Why the schedules cannot tell whether the bus is fresh. */
  problem: string | null;
}

export interface DueWrite {
  schedule: Schedule;
  due: number;
  /** When the grace and the writer's usual duration have passed too. */
  staleAt: number;
}

/**
 * For those of the buses that are fresh by schedule. A job that writes the bus goes by its own schedule, or else by its
 * project's. So does a declared writer none of whose jobs has written the bus.
 */
export async function findWriterSchedules(
  view: View,
  buses: readonly string[],
  edges: readonly Edge[],
): Promise<Map<string, WriterSchedules>> {
  const { portfolio } = view;
  const found = new Map<string, WriterSchedules>();
  const wanted = buses.filter((bus) => portfolio.buses.get(bus)?.fresh_within === 'schedule');
  if (wanted.length === 0) return found;
  const { graph } = await findLineage(view);
  const schedules = indexBy(await findScheduledRuns(view), ({ project, job }) => keyOf(project, job));
  const jobWrites = groupBy(
    graph.edges.filter(({ direction }) => direction === 'write'),
    ({ job, dataset }) => keyOf(job.project_id, dataset.bus),
  );

  for (const bus of wanted) {
    const writers = edges
      .filter((edge) => edge.bus === bus && edge.direction === 'write' && portfolio.isLive(edge.project_id))
      .flatMap(({ project_id }) => {
        const jobs = jobWrites.get(keyOf(project_id, bus))?.map(({ job }) => job.job) ?? [null];
        return unique(jobs).map((job) => ({
          name: jobInWords({ project_id, job: job ?? project_id }),
          scheduled: schedules.get(keyOf(project_id, job)) ?? schedules.get(keyOf(project_id, null)),
        }));
      });
    const scheduled: WriterSchedules['scheduled'] = [];
    for (const one of unique(writers.map((writer) => writer.scheduled).filter(isPresent)))
      scheduled.push({ ...one, allowance: await findAllowance(view, one) });
    const lacking = writers.filter((writer) => !writer.scheduled).map(({ name }) => name);
    found.set(bus, {
      scheduled,
      problem: writers.length === 0 ? 'it has no live writer' : lackOfSchedules(lacking),
    });
  }
  return found;
}

const keyOf = (project: string, part: string | null): string => JSON.stringify([project, part]);

function lackOfSchedules(writers: readonly string[]): string | null {
  if (writers.length === 0) return null;
  return `${listOf(writers)} ${writers.length === 1 ? 'writes it and has' : 'write it and have'} no schedule`;
}

/** The write that is overdue first. Null if the schedules cannot tell, or never fall due again. */
export function nextWrite(
  { scheduled, problem }: WriterSchedules,
  lastStart: number,
  lastWrite: number,
): DueWrite | null {
  if (problem !== null) return null;
  const writes = scheduled.flatMap(({ schedule, grace, allowance }) => {
    // A run may begin a little early for a due time, but a run that only ends near one was for the one before.
    const unmet = firstDueAfter(schedule, grace, lastStart);
    const due = unmet !== null && unmet <= lastWrite ? schedule.next(lastWrite) : unmet;
    return due === null ? [] : { schedule, due, staleAt: due + allowance };
  });
  const first = minOf(writes.map(({ staleAt }) => staleAt));
  return writes.find(({ staleAt }) => staleAt === first) ?? null;
}

export async function uncheckedBusNotices(view: View): Promise<string[]> {
  const buses = [...view.portfolio.buses]
    .filter(([, bus]) => bus.fresh_within === 'schedule')
    .map(([name]) => name);
  if (buses.length === 0) return [];
  const found = await findWriterSchedules(view, buses, (await findTopology(view)).edges);
  return [...found].flatMap(([bus, { problem }]) =>
    problem === null
      ? []
      : `${bus} should be fresh by its writers' schedules, and cannot be checked: ${problem}.`,
  );
}
