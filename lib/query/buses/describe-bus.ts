import { and, count, eq, isNull } from 'drizzle-orm';
import { maxOf } from '../../base/core/collections';
import { RUN_RECORDS_BUS } from '../../base/core/vocabulary';
import { isoOrNull } from '../../base/time/format';
import { indexStates } from '../../intake/evidence/index-states';
import { isBuiltIn } from '../../model/portfolio/portfolio';
import type { Bus, Edge } from '../../model/shapes/buses';
import { countByStatus, selectRuns, STRIP_RUNS, toRef } from '../../store/history/run-sql';
import { findName } from '../../store/rows/names';
import type { View } from '../../store/tower/view';
import { findActivity, type Activity } from './activity';
import type { Freshness } from './freshness';
import { loadBacklogs, type BacklogAt } from './load-flow';

export interface BusFacts {
  summary: Bus;
  activity: Activity[];
  backlogAt: BacklogAt;
}

/** `edges` are this bus's edges. `backlogFrom` is the earliest time that will be passed to `backlogAt`. */
export async function describeBus(
  view: View,
  bus: string,
  edges: readonly Edge[],
  { lastWrite, within, writers, next, stale }: Freshness,
  backlogFrom: number,
  bucketSize: number | null = null,
): Promise<BusFacts> {
  const { portfolio } = view;
  const config = portfolio.buses.get(bus);
  const key = bus === RUN_RECORDS_BUS ? 'all' : ((await findName(view.q, 'buses', bus)) ?? 0);
  const own = (direction: Edge['direction']): Edge[] => edges.filter((edge) => edge.direction === direction);

  const backlogAt = await loadBacklogs(view, key === 'all' ? 0 : key, own('read'), backlogFrom);
  const readers = own('read').map((edge) => {
    const backlog = backlogAt(edge.project_id, view.cut ?? Infinity);
    return { ...edge, backlog: backlog?.items ?? null, oldest_unread: isoOrNull(backlog?.oldest) };
  });
  const activity = await findActivity(view, key, bucketSize);
  const lastRuns = await selectRuns(view, { bus: key === 'all' ? undefined : key, limit: STRIP_RUNS });
  const index = config?.index === undefined ? undefined : (await indexStates(view.q, portfolio)).get(bus);
  const summary: Bus = {
    bus,
    built_in: isBuiltIn(bus),
    known: portfolio.whyUnknownBus(bus) === null,
    adr: config?.adr ?? null,
    paths: config?.paths ?? [],
    index: config?.index ?? null,
    index_entries: index?.firstSeen ? await countEntries(view, key === 'all' ? 0 : key) : null,
    index_problem: index?.problem ?? null,
    writers: own('write'),
    readers,
    last_write: isoOrNull(lastWrite),
    fresh_within_ms: within,
    fresh_by_schedule: writers && {
      schedules: writers.scheduled.map(({ project, job, schedule: { words, timezone } }) => ({
        project_id: project,
        job,
        words,
        timezone,
      })),
      due: isoOrNull(next?.due),
      problem: writers.problem,
    },
    stale,
    backlog: maxOf(readers.map(({ backlog }) => backlog)),
    runs: countByStatus(activity),
    last_runs: lastRuns.reverse().map(toRef),
  };
  return { summary, activity, backlogAt };
}

async function countEntries({ q: { db, t } }: View, bus: number): Promise<number> {
  const [row] = await db
    .select({ total: count() })
    .from(t.entries)
    .where(and(eq(t.entries.bus, bus), isNull(t.entries.unlistedAt)));
  return row?.total ?? 0;
}
