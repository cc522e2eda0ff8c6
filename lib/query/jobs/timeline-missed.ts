import { and, eq, gt, lt, lte, sql } from 'drizzle-orm';
import { partitionPoint } from '../../base/core/collections';
import { floorTo } from '../../base/time/format';
import { leeway } from '../../model/declarations/due-times';
import type { Schedule } from '../../model/declarations/schedule';
import { findAllowance, findScheduledRuns, type ScheduledRuns } from '../../store/history/scheduled-runs';
import type { View } from '../../store/tower/view';
import type { Cell, Grace, TimelineWindow } from './timeline-cells';

/** A job or a project that has a schedule, and has run. */
export type Scheduled = ScheduledRuns & Grace;

export interface Misses {
  /** The first missed due time of each bucket. */
  missed: number[];
  /** Where the search began, if it had to leave out the start of the window. */
  checkedFrom: number | null;
}

/** The time between the starts of two runs, or between the last start and the present. */
type Silence = [from: number, to: number];

/** Each costs a search for a due time. A month of an hourly job has fewer. */
const MAX_SILENCES = 1500;
const MAX_MEMOIZED = 4 * MAX_SILENCES;

export async function findScheduled(view: View): Promise<Scheduled[]> {
  return (await findScheduledRuns(view)).filter((one): one is Scheduled => one.key !== null);
}

/** The due times that triage called missed when their allowance had passed. None lies before the first run. */
export async function findMisses(
  view: View,
  scheduled: Scheduled,
  cells: readonly Cell[],
  window: TimelineWindow,
): Promise<Misses> {
  const { schedule, grace } = scheduled;
  const candidates = await findSilences(view, scheduled, cells, window);
  const allowed = candidates.length > 0 ? await findAllowance(view, scheduled) : grace;
  const silences = candidates.filter(([from, to]) => to - from > allowed);
  const missed: number[] = [];
  for (const [lastStart, nextStart] of silences.slice(-MAX_SILENCES)) {
    let due = nextDue(schedule, Math.max(lastStart, window.from - 1));
    if (due >= nextStart - allowed || due > window.to) continue;
    if (lastStart >= due - grace && lastStart >= due - leeway(schedule, due, grace))
      due = nextDue(schedule, due);
    while (due < nextStart - allowed && due <= window.to) {
      const bucketStart = floorTo(due, window.bucket);
      if ((missed.at(-1) ?? 0) < bucketStart) missed.push(due);
      due = nextDue(schedule, bucketStart + window.bucket - 1);
    }
  }
  return { missed, checkedFrom: silences.at(-MAX_SILENCES - 1)?.[1] ?? null };
}

/** Those in the window that are longer than the grace, oldest first. */
async function findSilences(
  { q, now }: View,
  { owner, key, grace }: Scheduled,
  cells: readonly Cell[],
  { from, to }: TimelineWindow,
): Promise<Silence[]> {
  const { runs } = q.t;
  const isOwn = eq(runs[owner], key);
  const [around] = await q.rows<{ earlier: number | null; later: number | null }>(sql`select
    (select max(${runs.ts}) from ${runs} where ${and(isOwn, gt(runs.ts, 0), lt(runs.ts, from))}) as earlier,
    (select min(${runs.ts}) from ${runs} where ${and(isOwn, gt(runs.ts, to), lte(runs.ts, now))}) as later`);
  const edges = [around?.earlier ?? [], around?.later ?? now].flat();
  const starts = [...cells, ...edges.map((time) => ({ firstStart: time, lastStart: time }))];

  const silences: Silence[] = [];
  let last: number | null = null;
  for (const { firstStart, lastStart } of starts.sort((a, b) => a.firstStart - b.firstStart)) {
    if (last !== null && firstStart - last > grace && firstStart > from && last < to && last < now)
      silences.push([last, Math.min(firstStart, now)]);
    last = Math.max(last ?? 0, lastStart);
  }
  return silences;
}

/** For each schedule, due times in order, each with an earlier time after which no other falls due. */
const knownDues = new WeakMap<Schedule, { after: number; due: number }[]>();

/** Memoizes `Schedule.next`: jobs share schedules, and each refresh asks nearly the same. Infinity if none is left. */
function nextDue(schedule: Schedule, time: number): number {
  let known = knownDues.get(schedule);
  if (!known || known.length > MAX_MEMOIZED) knownDues.set(schedule, (known = []));
  const at = partitionPoint(known, ({ due }) => due <= time);
  const later = known[at];
  if (later && later.after <= time) return later.due;
  const due = schedule.next(time) ?? Infinity;
  known.splice(at, later?.due === due ? 1 : 0, { after: time, due });
  return due;
}
