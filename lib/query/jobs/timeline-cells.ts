import { and, eq, gt, gte, lt, lte, ne, or, sql, type SQL } from 'drizzle-orm';
import { groupBy } from '../../base/core/collections';
import type { Status } from '../../base/core/vocabulary';
import { DAY, floorTo, HOUR, SECOND } from '../../base/time/format';
import { pacer } from '../../base/time/pacer';
import { hasStoredStatus, integer, statusNow, upToCutoff } from '../../store/history/run-sql';
import { jobsWith, USUAL_MAX_DURATION } from '../../store/rows/job-traits';
import { cachedHistory, type CachedSpan } from '../../store/tower/history-cache';
import type { View } from '../../store/tower/view';

export interface TimelineWindow {
  from: number;
  to: number;
  bucket: number;
}

/** A job or a project, by its key, whose runs may begin this much after they are due. */
export interface Grace {
  owner: 'job' | 'project';
  key: number;
  grace: number;
}

/** The runs of one job and status that began in one bucket, or in one part of it. */
export interface Cell {
  project: number;
  job: number;
  status: Status;
  runs: number;
  firstStart: number;
  lastStart: number;
  lastEnd: number;
  /** Of one of its runs. */
  uid: string;
}

/** The ended runs whose stored time lies before `until`, and after that of the slice before. */
interface Slice {
  until: number;
  cells: Cell[];
}

interface CachedSlices extends CachedSpan {
  graces: string;
  slices: Map<string, Slice>;
}

const BUCKETS_PER_SLICE = 8;

/**
 * The cells of every run in the window, and of some runs around it. The cells of a scheduled job are no wider than its
 * grace, so that no silence long enough to be a missed run lies inside a cell.
 */
export async function loadCells(view: View, window: TimelineWindow, graces: Grace[]): Promise<Cell[]> {
  const { q } = view;
  const { runs } = q.t;
  const narrower = graces.filter(({ grace }) => grace < window.bucket);
  const select = (where: SQL | undefined): Promise<Cell[]> =>
    selectCells(view, cellWidth(view, window.bucket, narrower), where);
  const hasEnded = ne(runs.status, 'running');
  const step = Math.max(HOUR, BUCKETS_PER_SLICE * window.bucket);
  const start = floorTo(window.from - USUAL_MAX_DURATION, step);
  const end = floorTo(window.to, step) + step;

  // Each new run refreshes the screen, and then only the last slice is read again.
  const { slices } = await cachedHistory<CachedSlices>(
    view,
    `timeline ${window.bucket}`,
    async (cached, since) => {
      const loaded: CachedSlices = { start, graces: JSON.stringify(narrower), slices: new Map() };
      const pace = pacer();
      const load = async (name: string, until: number, where: SQL | undefined): Promise<void> => {
        const kept = cached?.graces === loaded.graces && until <= since ? cached.slices.get(name) : undefined;
        loaded.slices.set(name, kept ?? { until, cells: await select(and(hasEnded, where)) });
        await pace();
      };
      const longJobs = q.among(runs.job, await jobsWith(q, 'longJobs'));
      // With `+ 0`, the planner searches the few long jobs and not all that is earlier.
      await load(
        `before ${start}`,
        start,
        and(longJobs, sql`${runs.ts} + 0 < ${start}`, gte(endOf(view), start)),
      );
      for (let at = start; at < end; at += step)
        await load(`from ${at}`, at + step, and(gte(runs.ts, at), lt(runs.ts, at + step)));
      return loaded;
    },
  );

  const unfinished = and(
    hasStoredStatus(q, ['running']),
    lte(startOf(view), window.to),
    gte(endOf(view), start),
  );
  const statedLater = or(
    and(gte(runs.ts, end), lt(runs.ts, end + DAY)),
    and(gte(runs.ts, Math.max(end, view.now)), lt(runs.ts, Number.MAX_SAFE_INTEGER)),
  );
  return [
    ...[...slices.values()].map(({ cells }) => cells),
    await select(unfinished),
    await select(and(hasEnded, statedLater, lte(runs.lastSeen, window.to), gt(runs.lastSeen, 0))),
  ].flat();
}

function cellWidth({ q }: View, bucket: number, graces: Grace[]): SQL {
  const cases = [...groupBy(graces, ({ owner, grace }) => `${owner} ${grace}`).values()]
    .map((same) => ({ ...(same[0] as Grace), keys: same.map(({ key }) => key) }))
    .sort((a, b) => a.grace - b.grace)
    .map(
      ({ owner, keys, grace }) =>
        sql`when ${q.among(q.t.runs[owner], keys)} then ${integer(Math.max(SECOND, grace))}`,
    );
  return cases.length === 0
    ? integer(bucket)
    : sql`(case ${sql.join(cases, sql` `)} else ${integer(bucket)} end)`;
}

/** As with `noLaterThanSeen`, a run lies at its record's arrival if it states a later time. So does a failure with none. */
function startOf({ q, cut }: View): SQL {
  const { ts, lastSeen } = q.t.runs;
  return cut === null
    ? sql`(case when ${or(lt(lastSeen, ts), eq(ts, integer(0)))} then ${lastSeen} else ${ts} end)`
    : sql`${ts}`;
}

/** A running run reaches to the present, and a lost one to its last sign of life. */
function endOf(view: View): SQL {
  const { ts, tsEnd, lastSeen } = view.q.t.runs;
  const ended =
    view.cut === null ? sql`coalesce(${lastSeen}, ${tsEnd}, ${ts})` : sql`coalesce(${tsEnd}, ${ts})`;
  return sql`(case ${statusNow(view)} when 'running' then ${integer(view.now)} when 'lost' then ${lastSeen} else ${ended} end)`;
}

function selectCells(view: View, width: SQL, where: SQL | undefined): Promise<Cell[]> {
  const { runs } = view.q.t;
  return view.q.rows(sql`
    select project, job, status, count(*) as runs, min(began) as "firstStart", max(began) as "lastStart",
      max(ended) as "lastEnd", max(uid) as uid
    from (
      select ${runs.project} as project, ${runs.job} as job, ${runs.uid} as uid, ${statusNow(view)} as status,
        ${startOf(view)} as began, ${endOf(view)} as ended, ${startOf(view)} / ${width} as slot
      from ${runs} where ${and(where, upToCutoff(view, runs.ts))}) timed
    where began > 0 group by job, slot, status, project`);
}
