import { compareText, groupBy, maxOf, uniqueBy } from '../../base/core/collections';
import { invalidInput } from '../../base/core/errors';
import type { Status } from '../../base/core/vocabulary';
import { DAY, HOUR, isoOrNull, MINUTE, SECOND, toIso } from '../../base/time/format';
import { readTime } from '../../base/time/moment';
import { pacer } from '../../base/time/pacer';
import { compareJobs, jobId } from '../../model/graph/job-graph';
import type { Timeline, TimelineRow } from '../../model/shapes/jobs';
import type { TimelineQuery } from '../../model/shapes/queries';
import { noLaterThanSeen, toJobRef } from '../../store/history/run-sql';
import { findName, namesOf } from '../../store/rows/names';
import type { Tower } from '../../store/tower/tower';
import { viewOf, type View } from '../../store/tower/view';
import { findLastJobRuns } from '../lineage/find-lineage';
import { loadCells, type Cell, type TimelineWindow } from './timeline-cells';
import { findMisses, findScheduled } from './timeline-missed';

/** About three pixels each. */
const MAX_BUCKETS = 340;
const MAX_DAYS = 366;
/** Few sizes, because each has a cache of its own. */
const BUCKETS = [
  15 * SECOND,
  ...[1, 3, 5, 15, 30].map((minutes) => minutes * MINUTE),
  ...[1, 3, 12].map((hours) => hours * HOUR),
  2 * DAY,
];

export async function getTimeline(tower: Tower, query: TimelineQuery): Promise<Timeline> {
  const view = viewOf(tower, { at: query.at });
  const { q, portfolio } = view;
  const window = windowOf(tower, view, query);
  const project = query.project_id === undefined ? null : portfolio.projectId(query.project_id);
  const isAsked = (job: { project: string }): boolean => project === null || job.project === project;
  // No key is 0, so a project that the store has never seen matches nothing.
  const projectKey = project === null ? null : ((await findName(q, 'projects', project)) ?? 0);

  const scheduled = await findScheduled(view);
  const graces = scheduled.map(({ owner, key, grace }) => ({ owner, key, grace }));
  const cells = (await loadCells(view, window, graces)).filter(
    (cell) => projectKey === null || cell.project === projectKey,
  );
  const cellsOf = { job: groupBy(cells, ({ job }) => job), project: groupBy(cells, (cell) => cell.project) };
  const [jobName, projectName] = [await namesOf(q, 'jobs', cellsOf.job.keys()), await namesOf(q, 'projects')];

  const rows = new Map<string, TimelineRow>();
  for (const [key, own] of cellsOf.job) {
    const row = emptyRow(projectName((own[0] as Cell).project), jobName(key));
    rows.set(`job ${key}`, { ...row, bars: mergeBars(own, window) });
  }
  const pace = pacer();
  for (const one of scheduled.filter(isAsked)) {
    const { missed, checkedFrom } = await findMisses(
      view,
      one,
      cellsOf[one.owner].get(one.key) ?? [],
      window,
    );
    const name = `${one.owner} ${one.key}`;
    const row = rows.get(name) ?? emptyRow(one.project, one.job);
    rows.set(name, { ...row, missed: missed.map(toIso), checked_from: isoOrNull(checkedFrom) });
    await pace();
  }

  const lastRuns = (await findLastJobRuns(view)).filter(isAsked);
  const drawn = [...rows.values()].filter(
    ({ bars, missed, checked_from }) => bars.length + missed.length > 0 || checked_from !== null,
  );
  const drawnIds = new Set(
    drawn.flatMap(({ project_id, job }) => (job === null ? [] : jobId({ project_id, job }))),
  );
  const known = uniqueBy([...lastRuns, ...portfolio.jobs.all.filter(isAsked)].map(toJobRef), jobId);
  return {
    now: toIso(view.now),
    window: { from: toIso(window.from), to: toIso(window.to) },
    bucket_ms: window.bucket,
    last_run_at: isoOrNull(maxOf(lastRuns.map((run) => noLaterThanSeen(view, run, run.ts)))),
    rows: drawn.sort(
      (a, b) => compareText(a.project_id, b.project_id) || compareText(a.job ?? '', b.job ?? ''),
    ),
    idle: known
      .filter((job) => portfolio.isLive(job.project_id) && !drawnIds.has(jobId(job)))
      .sort(compareJobs),
  };
}

function windowOf(tower: Tower, { now, portfolio }: View, { since, until }: TimelineQuery): TimelineWindow {
  const expected = 'a time such as 2026-03-07T02:00:00Z';
  const to = until === undefined ? now : readTime('until', until, portfolio.config.timezone, expected);
  const from = tower.moment({ at: toIso(to), since }).since ?? to - DAY;
  if (from >= to) throw invalidInput('since', `expected a time before the window's end, ${toIso(to)}`);
  if (to - from > MAX_DAYS * DAY)
    throw invalidInput('since', `expected a window of at most ${MAX_DAYS} days, got "${since}"`);
  return { from, to, bucket: BUCKETS.find((size) => to - from <= MAX_BUCKETS * size) as number };
}

function emptyRow(project_id: string, job: string | null): TimelineRow {
  return { project_id, job, bars: [], missed: [], checked_from: null };
}

/** Each status has its own bars, so a failure among a thousand successes is still one. */
function mergeBars(cells: readonly Cell[], { from, to, bucket }: TimelineWindow): TimelineRow['bars'] {
  const bars: Cell[] = [];
  const lastOf = new Map<Status, Cell>();
  for (const cell of cells.toSorted(
    (a, b) => a.firstStart - b.firstStart || compareText(a.status, b.status),
  )) {
    // A run may state an end before its start.
    const lastEnd = Math.max(cell.lastEnd, cell.lastStart);
    if (lastEnd < from || cell.firstStart > to) continue;
    const last = lastOf.get(cell.status);
    if (last && cell.firstStart - last.lastEnd < bucket) {
      last.runs += cell.runs;
      last.lastEnd = Math.max(last.lastEnd, lastEnd);
    } else {
      const bar = { ...cell, lastEnd };
      bars.push(bar);
      lastOf.set(bar.status, bar);
    }
  }
  return bars.map(({ status, firstStart, lastEnd, runs, uid }) => ({
    status,
    from: toIso(firstStart),
    to: toIso(lastEnd),
    runs,
    run: runs === 1 ? uid : null,
  }));
}
