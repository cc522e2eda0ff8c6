import { sql } from 'drizzle-orm';
import { compareText, groupBy, minOf, unique, uniqueBy } from '../../base/core/collections';
import { listOf, plural } from '../../base/text/words';
import { integer, toRef, type RunRow } from '../../store/history/run-sql';
import { namesOf } from '../../store/rows/names';
import { READ, role } from '../../store/rows/run-io';
import type { View } from '../../store/tower/view';
import type { Io } from './load-io';
import { loadNames } from './names';
import { compareWrites } from './timeline';
import type { VersionGraph } from './version-graph';

// What an answer cannot know is said in words, so that a short list is not taken for an all-clear.

/** A project names its inputs in much the same way in every run, so its first few after the write are enough. */
const RUNS_SAMPLED = 20;
const DOUBTS_NAMED = 5;

export const INCOMPLETE =
  'This answer is incomplete, because the search reached its limit. Older runs are left out, and an entry may be out of date without being marked. Ask about one version, or about an earlier time.';

export const NOT_A_VERSION =
  'This run did not succeed, so its write is no version. What is listed downstream may have been made from it, or from the last successful write.';

export function noteOnUnknownInputs({ inputs, runs }: VersionGraph): string[] {
  const jobs = [...inputs.keys()]
    .flatMap((id) => runs.get(id) ?? [])
    .filter(({ hasUnknownInputs }) => hasUnknownInputs)
    .map(({ row }) => jobName(row));
  if (jobs.length === 0) return [];
  return [
    `Runs of ${listOf(unique(jobs).sort(compareText))} do not name all that they read, so it is unknown whether what they made is out of date.`,
  ];
}

/** Names the newest of these doubtful writes for each item. */
export async function notesOnDoubtfulWrites(graph: VersionGraph, writes: readonly Io[]): Promise<string[]> {
  await graph.history.load(writes);
  const newest = uniqueBy(
    writes.toSorted((a, b) => compareWrites(b, a) || compareText(a.id, b.id)),
    (write) => graph.history.identityOf(write),
  );
  const named = newest.slice(0, DOUBTS_NAMED);
  const names = await loadNames(graph.view, named);
  await graph.loadRuns(named.map(({ run }) => run));
  const notes = named.flatMap((write) => {
    const row = graph.runs.get(write.run)?.row;
    if (!row) return [];
    const outcome =
      { running: 'is still running', lost: 'was lost', error: 'failed' }[write.status as string] ??
      'did not succeed';
    return `Run ${toRef(row).run_id} of ${jobName(row)} ${outcome}, and may have overwritten ${names(write).name}. What read it afterwards may have used that write instead of a successful one.`;
  });
  const more = newest.length - named.length;
  return more > 0
    ? [...notes, `Runs that did not succeed may have overwritten ${plural(more, 'more item')}.`]
    : notes;
}

function jobName({ project, job }: RunRow): string {
  return job === project ? project : `${project}/${job}`;
}

/** A run that names only a bus as its input may have read any item that was on it. */
export async function notesOnWholeBusReads(
  view: View,
  versions: readonly Pick<Io, 'bus' | 'ts'>[],
): Promise<string[]> {
  const { q, cut } = view;
  const busName = await namesOf(q, 'buses');
  const notes: string[] = [];
  for (const [bus, onBus] of groupBy(versions, (version) => version.bus)) {
    if (bus === null) continue;
    const from = integer(minOf(onBus.map(({ ts }) => ts)) ?? 0);
    const readers = await q.rows<{ name: string }>(sql`
      select p.name from edge_tallies e cross join projects p
      where e.bus = ${bus} and e.role = ${role(READ)} and p.id = e.project and exists (
        select 1 from (
          select r.id from runs r cross join run_buses b
          where r.project = e.project and r.ts >= ${from} ${cut === null ? sql`` : sql`and r.ts <= ${integer(cut)}`}
            and b.run = r.id and b.bus + 0 = e.bus and b.reads > 0
          order by r.ts limit ${integer(RUNS_SAMPLED)}) sampled
        where not exists (select 1 from run_io i where i.run = sampled.id and i.role = ${role(READ)} and i.bus + 0 = e.bus))`);
    const projects = readers.map(({ name }) => name).sort(compareText);
    if (projects.length > 0)
      notes.push(
        `${listOf(projects)} read ${busName(bus)} without naming an item, and may need to run again too.`,
      );
  }
  return notes.sort(compareText);
}
