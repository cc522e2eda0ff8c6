import { and, desc, eq } from 'drizzle-orm';
import { groupBy } from '../collections';
import { begun, between, statusNow, type View } from '../runs/run-sql';
import { median } from '../statistics';
import { windowStart } from '../time/moment';
import { FAILED, SUCCEEDED } from '../vocabulary';

/** How long a project's runs take and how often they come: medians, in milliseconds. */
export interface Rhythm {
  duration: number | null;
  gap: number | null;
  /** Of its runs that ended in the window, the latest failed. */
  isFailing: boolean;
}

/** For a project with too few runs in the window to have a gap. */
const EARLIER_RUNS = 20;

export async function findRhythms(view: View, projects: readonly number[]): Promise<Map<number, Rhythm>> {
  const { db, t } = view.q;
  const { project, ts, tsStart, tsEnd } = t.runs;
  const rows = await db
    .select({ project, ts, tsStart, tsEnd, status: statusNow(view) })
    .from(t.runs)
    .where(between(view, ts, windowStart(view)));
  const byProject = groupBy(rows, (row) => row.project);
  const rhythms = new Map<number, Rhythm>();
  for (const key of projects) {
    const runs = byProject.get(key) ?? [];
    const spaced =
      runs.length > 1
        ? runs
        : await db
            .select({ ts })
            .from(t.runs)
            .where(and(eq(project, key), begun(view, ts)))
            .orderBy(desc(ts))
            .limit(EARLIER_RUNS);
    const starts = spaced
      .map((run) => run.ts)
      .filter(Boolean)
      .sort((a, b) => a - b);
    const durations = runs.flatMap((run) =>
      SUCCEEDED.includes(run.status) && run.tsStart && run.tsEnd ? Math.max(0, run.tsEnd - run.tsStart) : [],
    );
    const ended = runs.filter(({ status }) => status !== 'running').sort((a, b) => b.ts - a.ts);
    rhythms.set(key, {
      isFailing: FAILED.includes(ended[0]?.status ?? 'unknown'),
      duration: median(durations),
      gap: median(starts.slice(1).map((start, at) => start - (starts[at] ?? start))),
    });
  }
  return rhythms;
}
