import type { Queries, Row } from '../../../db/store';
import { sha256 } from '../../base/text/hash';
import { DAY } from '../../base/time/format';
import type { Portfolio } from '../../model/portfolio/portfolio';
import type { Incident, Triage } from '../../model/shapes/triage';
import { triage } from '../../query/triage/triage';
import { readMeta, writeMeta } from '../../store/tower/meta';
import type { Tower } from '../../store/tower/tower';
import { briefOf, opened, resolved, summary, type Brief } from './event';
import { enqueue, targetsFor, wants } from './outbox';

/** The alerting state of an open incident, stored as JSON. */
interface Tracked {
  brief: Brief;
  /** The earliest time at which to announce the incident. */
  dueAt: number;
  /** The incident was already old when first seen, so it may be announced in a summary. */
  isOld: boolean;
  /** The targets that got an individual alert, and will get the resolution. Null until the incident is announced. */
  told: string[] | null;
  /** The id of each symptom, mapped to the symptom's latest run. */
  symptoms: Record<string, string | null>;
  /** For a former symptom whose cause is resolved: the symptom's latest run at that time. */
  inheritedRun?: string | null;
}

/** An incident whose latest run or due time is older than this is assumed to come from imported history. */
const OLD_AFTER = DAY;
/** Once its cause is resolved, a symptom has this long to recover before it is announced. */
const RECOVERY_TIME = DAY;
/** This many old incidents or more are announced in one summary. */
const SUMMARISED_FROM = 4;

type Identity = Pick<Incident['symptoms'][number], 'kind' | 'project_id' | 'job' | 'bus'> & {
  rule?: string | null;
};

function idOf({ kind, project_id, job, bus, rule }: Identity): string {
  return sha256(JSON.stringify([kind, project_id, job, bus, rule ?? null]));
}

/**
 * Compares the current incidents with the stored ones, and queues a message for each that opened or ended. Returns
 * false if the comparison was skipped: another server holds the lock, or the runs are still being imported or derived.
 */
export async function watchIncidents(tower: Tower): Promise<boolean> {
  // Without the lock, a server with an older triage result could resolve an incident that another has just opened.
  const release = await tower.store.tryLock('incidents');
  return release !== null && compare(tower).finally(release);
}

async function compare(tower: Tower): Promise<boolean> {
  const { portfolio, store } = tower;
  const derived = await readMeta(store.read, 'derived');
  // During an import or after a registry change, half-derived runs would produce false incidents.
  if (
    tower.progress !== null ||
    derived?.fingerprint !== portfolio.fingerprints.fingerprint ||
    derived.cursor !== null
  )
    return false;
  const found = await triage(tower, { forAlerts: true });
  const now = tower.clock();

  await store.write(async (q) => {
    const rows = await q.db.select().from(q.t.incidents);
    const known = underPresentNames(rows, portfolio);
    const isFirst = (await readMeta(q, 'watchingSince')) === null;
    if (isFirst) await writeMeta(q, 'watchingSince', now);

    const tracked = track(known, found, { now, settle: portfolio.config.settle, isFirst });
    for (const [id, { told, brief }] of known)
      if (told?.length && !tracked.has(id)) await enqueue(q, resolved(brief, portfolio, now), told, now);
    const due = found.incidents
      .flatMap((incident) => tracked.get(idOf(incident)) ?? [])
      .filter(({ told, dueAt }) => told === null && dueAt <= now);
    await announce(q, portfolio, due, now);

    const fresh = [...tracked].map(([id, state]) => ({ id, state: JSON.stringify(state) }));
    const serialise = (some: typeof rows): string =>
      some
        .map(({ id, state }) => id + state)
        .sort()
        .join();
    if (serialise(fresh) === serialise(rows)) return;
    await q.db.delete(q.t.incidents);
    await q.insertMany(q.t.incidents, fresh);
  });
  return true;
}

/** A job that `matches` has renamed has not recovered. Of several that became one, an announced one stands for all. */
function underPresentNames(rows: Row<'incidents'>[], portfolio: Portfolio): Map<string, Tracked> {
  const known = new Map<string, Tracked>();
  for (const row of rows) {
    const state = JSON.parse(row.state) as Tracked;
    const { project_id, job } = state.brief;
    const renamed = project_id !== null && job !== null && portfolio.jobs.find(project_id, job)?.job;
    const id = renamed ? idOf({ ...state.brief, job: renamed }) : row.id;
    if (!known.get(id)?.told?.length) known.set(id, state);
  }
  return known;
}

function track(
  known: Map<string, Tracked>,
  { incidents, muted }: Triage,
  round: { now: number; settle: number; isFirst: boolean },
): Map<string, Tracked> {
  const { now, settle, isFirst } = round;
  const tracked = new Map<string, Tracked>();
  // An incident that was muted, or turned out to be a symptom, has not ended.
  for (const id of [...muted, ...[...incidents, ...muted].flatMap(({ symptoms }) => symptoms)].map(idOf)) {
    const previous = known.get(id);
    if (previous) tracked.set(id, previous);
  }
  // A lost or missed run that is followed by a failure has not ended either: only a success ends a job's trouble.
  const failing = [...incidents, ...muted]
    .flatMap((incident) => [incident, ...incident.symptoms])
    .filter(({ kind }) => kind === 'failed' || kind === 'lost');
  for (const { project_id, job } of failing) {
    const earlier: Identity[] = [
      { kind: 'failed', project_id, job, bus: null },
      { kind: 'lost', project_id, job, bus: null },
      { kind: 'missed', project_id, job, bus: null },
      { kind: 'missed', project_id, job: null, bus: null },
    ];
    for (const id of earlier.map(idOf)) {
      const previous = known.get(id);
      if (previous?.told?.length) tracked.set(id, previous);
    }
  }
  const formerSymptoms = new Map([...known.values()].flatMap(({ symptoms }) => Object.entries(symptoms)));

  for (const incident of incidents) {
    const id = idOf(incident);
    const { kind, run, since } = incident;
    const latest = kind === 'missed' || kind === 'stale' ? since : (run?.ts ?? since);
    const isOld = latest === null ? isFirst : now - Date.parse(latest) - (run?.duration_ms ?? 0) > OLD_AFTER;
    const state: Omit<Tracked, 'brief' | 'symptoms'> =
      known.get(id) ??
      (formerSymptoms.has(id)
        ? {
            dueAt: now + RECOVERY_TIME,
            isOld: true,
            told: null,
            inheritedRun: formerSymptoms.get(id) ?? null,
          }
        : { dueAt: now + (isOld || kind === 'violation' ? settle : 0), isOld, told: null });
    // A new failure is neither imported history nor a leftover symptom, so it gets an alert of its own.
    const hasRelapsed =
      kind === 'failed' && !state.told?.length && state.isOld && !isOld && state.inheritedRun !== run?.id;
    const symptoms = Object.fromEntries(
      incident.symptoms.map((symptom) => [idOf(symptom), symptom.run?.id ?? null]),
    );
    const told = hasRelapsed ? null : state.told;
    const brief = (told !== null && known.get(id)?.brief) || briefOf(incident);
    tracked.set(id, { ...state, ...(hasRelapsed && { dueAt: now, isOld: false }), told, brief, symptoms });
  }
  return tracked;
}

async function announce(q: Queries, portfolio: Portfolio, due: Tracked[], now: number): Promise<void> {
  const old = due.filter(({ isOld }) => isOld);
  const summarised = old.length >= SUMMARISED_FROM ? old : [];
  for (const target of summarised.length > 0 ? portfolio.config.alerts.targets : []) {
    const briefs = summarised.map(({ brief }) => brief).filter(({ owners }) => wants(target, owners));
    if (briefs.length > 0) await enqueue(q, summary(briefs, portfolio), [target.name], now);
  }
  for (const state of summarised) state.told = [];
  for (const state of due.filter(({ told }) => told === null)) {
    state.told = targetsFor(portfolio, state.brief.owners);
    await enqueue(q, opened(state.brief, portfolio), state.told, now);
  }
}
