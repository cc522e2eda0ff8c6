import { wholeBus } from '../../model/graph/datasets';
import type { JobRef } from '../../model/shapes/common';
import type { View } from '../../store/tower/view';
import type { ObservedJobs } from '../lineage/find-lineage';
import { jobId } from '../../model/graph/job-graph';
import { jobOf, jobsOf, type Trouble } from './trouble';

/**
 * The live jobs to run again once the cause is mended, in order. A parent or child run of the cause is not among them,
 * unless it is downstream too, but the jobs that it holds up are.
 */
export function affectedJobs(
  { portfolio }: View,
  { graph }: ObservedJobs,
  cause: Trouble,
  symptoms: readonly Trouble[],
): JobRef[] {
  if (cause.kind === 'violation') return [];
  const own = jobsOf(cause, graph);
  const readers =
    cause.kind === 'stale' ? graph.usesOf(wholeBus(cause.bus), 'read').map(({ job }) => job) : [];
  const jobsAmong = (isRelative: boolean): JobRef[] =>
    symptoms.flatMap((symptom) => ((symptom.relative !== null) === isRelative ? (jobOf(symptom) ?? []) : []));
  const [victims, relatives] = [readers.concat(jobsAmong(false)), jobsAmong(true)];
  const downstream = graph.reach([...own, ...victims], 'downstream');
  const bystanders = new Set(relatives.map(jobId).filter((id) => !downstream.has(id)));
  return graph
    .inRunOrder([...victims, ...relatives], own)
    .filter((job) => !bystanders.has(jobId(job)) && portfolio.isLive(job.project_id));
}
