import { groupBy, maxOf } from '@/lib/base/core/collections';
import { FAILED, SUCCEEDED, type Status } from '@/lib/base/core/vocabulary';
import { toIso } from '@/lib/base/time/format';
import type { Timeline, TimelineRow } from '@/lib/model/shapes/jobs';
import { jobHref, projectHref, runHref, runsHref } from '../url/search-params';

/** A bar of one or more runs, or of missed due times. */
export interface Mark {
  kind: Status | 'missed';
  from: number;
  to: number;
  runs: number;
  run: string | null;
}

export interface Lane extends Pick<TimelineRow, 'project_id' | 'job' | 'checked_from'> {
  /** Oldest first. */
  marks: Mark[];
  /** The greatest of its marks'. */
  urgency: number;
}

/** 2 for a failed or lost run, 1 for a missed due time, and else 0. */
export function urgencyOf(kind: Mark['kind']): number {
  return kind === 'missed' ? 1 : kind === 'lost' || FAILED.includes(kind) ? 2 : 0;
}

/** Missed due times in neighbouring buckets are one mark. */
function missedMarks(missed: readonly string[], bucket: number): Mark[] {
  const marks: Mark[] = [];
  for (const due of missed.map(Date.parse)) {
    const last = marks.at(-1);
    if (last && due - last.to < 2 * bucket) last.to = due;
    else marks.push({ kind: 'missed', from: due, to: due, runs: 0, run: null });
  }
  return marks;
}

function toLane({ bars, missed, ...row }: TimelineRow, bucket: number): Lane {
  const marks = bars
    .map(({ status, from, to, ...rest }): Mark => ({
      kind: status,
      from: Date.parse(from),
      to: Date.parse(to),
      ...rest,
    }))
    .concat(missedMarks(missed, bucket))
    .sort((a, b) => a.from - b.from);
  return { ...row, marks, urgency: Math.max(0, ...marks.map(({ kind }) => urgencyOf(kind))) };
}

/** Only for the order of lanes. Whether an incident is open is the server's to say. */
function endsInTrouble({ marks }: Lane): boolean {
  const lastEnd = (some: Mark[]): number => maxOf(some.map(({ to }) => to)) ?? 0;
  const successes = marks.filter(({ kind }) => kind !== 'missed' && SUCCEEDED.includes(kind));
  return lastEnd(marks.filter(({ kind }) => urgencyOf(kind) > 0)) >= lastEnd(successes);
}

/** Lanes with trouble first, led by those with no success after it. Among them, a project's lanes stay together. */
export function toLanes({ rows, bucket_ms }: Pick<Timeline, 'rows' | 'bucket_ms'>): Lane[] {
  const lanes = [...groupBy(rows, ({ project_id }) => project_id).values()]
    .flatMap((own) => {
      const [first, only] = own;
      // The schedule of a project with one job is that job's.
      const isOneJob = own.length === 2 && first?.job === null && only?.missed.length === 0;
      return isOneJob
        ? { ...only, missed: first.missed, checked_from: first.checked_from ?? only.checked_from }
        : own;
    })
    .map((row) => toLane(row, bucket_ms));
  const troubled = lanes
    .filter(({ urgency }) => urgency > 0)
    .sort((a, b) => Number(endsInTrouble(b)) - Number(endsInTrouble(a)) || b.urgency - a.urgency);
  return [
    ...[...groupBy(troubled, ({ project_id }) => project_id).values()].flat(),
    ...lanes.filter(({ urgency }) => urgency === 0),
  ];
}

/** The mark within `reach` of a time. Trouble wins over a nearer success, which may lie all around it. */
export function markNear(marks: readonly Mark[], time: number, reach: number): Mark | undefined {
  const distance = ({ from, to }: Mark): number => Math.max(0, from - time, time - to);
  const isPlain = ({ kind }: Mark): number => Number(urgencyOf(kind) === 0);
  return marks
    .filter((mark) => distance(mark) <= reach)
    .sort(
      (a, b) => isPlain(a) - isPlain(b) || distance(a) - distance(b) || a.to - a.from - (b.to - b.from),
    )[0];
}

export function markHref({ project_id, job }: Lane, { kind, from, to, run }: Mark): string {
  if (run !== null) return runHref(run);
  if (kind !== 'missed')
    return runsHref({ project_id, job, status: kind, from: toIso(from), to: toIso(to + 1) });
  return job === null ? projectHref(project_id) : jobHref({ project_id, job });
}
