import type { Row } from '../../../db/store';
import { groupBy, unique, uniqueBy } from '../../base/core/collections';
import { MICRO } from '../../base/core/statistics';
import { SUCCEEDED } from '../../base/core/vocabulary';
import { shortHash } from '../../base/text/hash';
import { shorten } from '../../base/text/words';
import type { RunWithEvidence } from '../../model/evidence/run-evidence';
import type { Layout, Location } from '../../model/portfolio/layout';
import type { Portfolio } from '../../model/portfolio/portfolio';
import { encodeVerdicts, type JudgedObservation } from '../../model/rules/judge';
import { lastSeenOf } from '../../model/run/clock';
import { runKeyOf } from '../../model/run/identity';
import { busesOf, isRemoval, writtenAt, type ResolvedPointer } from '../../model/run/resolve';
import { CONSULTED, LISTED, READ, WRITE } from '../../store/rows/run-io';
import type { RunKeys } from '../../store/rows/run-keys';

// Turns a judged run into table rows. Each row lists its columns in the schema's order, because `diffRows` compares
// it with the stored row as JSON.

const MESSAGES_KEPT = 3;
const MESSAGE_CHARS = 1000;

export function runRow(
  { id, run }: RunWithEvidence,
  keys: RunKeys,
  judged: readonly JudgedObservation[],
  datasets: string | null,
): Row<'runs'> {
  const project = keys.projects.of(run.project);
  return {
    id,
    uid: run.uid,
    runKey: run.runKey,
    runId: run.runId,
    project,
    job: keys.jobs.of(run.job, project),
    status: run.status,
    ts: run.ts,
    tsStart: run.start,
    tsEnd: run.end ?? run.failedAt,
    lastSeen: lastSeenOf(run),
    verdicts: encodeVerdicts(judged),
    written: run.writes.filter(({ isItem }) => isItem).length,
    cost: run.details.cost === undefined ? null : Math.round(run.details.cost * MICRO) || 0,
    datasets,
    parent: run.details.parent ? runKeyOf(run.details.parent.runId) : null,
    lostAfter: run.status === 'running' && run.lostAfter !== null ? Math.floor(run.lostAfter) : null,
  };
}

export function ioRows(
  { id, run, evidence }: RunWithEvidence,
  keys: RunKeys,
  layout: Layout,
): Row<'runIo'>[] {
  const project = keys.projects.of(run.project);
  const succeeded = SUCCEEDED.includes(run.status);
  const toRow = ({ bus, written, pathKey, location, direction, isItem }: ResolvedPointer): Row<'runIo'> => {
    const busId = bus === null ? null : keys.buses.of(bus);
    // A continuous job's writes count as it reports them, whether or not its run ever succeeds.
    const reportedAt = succeeded || !run.details.isContinuous ? null : (written.dataset?.reportedAt ?? null);
    return {
      run: id,
      role: direction === 'read' ? READ : WRITE,
      bus: busId,
      item: busId !== null && written.itemId ? keys.items.of(written.itemId, busId) : null,
      path: pathKey === null ? null : keys.paths.of(pathKey),
      project,
      ts: direction === 'read' ? run.ts : Math.floor(reportedAt ?? writtenAt(run)),
      rootless: Number(bus === null && location?.rootless === true),
      counts: Number((succeeded || reportedAt !== null) && isItem),
      checksum: null,
    };
  };
  const fileRow = (role: number, location: Location, sha: string | null): Row<'runIo'> => ({
    run: id,
    role,
    bus: null,
    item: null,
    path: keys.paths.of(layout.keyOf(location)),
    project,
    ts: writtenAt(run),
    rootless: 0,
    counts: 0,
    checksum: sha === null ? null : shortHash(sha),
  });
  const rows = run.reads
    .concat(run.writes)
    .map(toRow)
    .filter(({ item, path }) => item !== null || path !== null);
  const consulted = evidence.consulted.filter(({ isName }) => !isName);
  if (consulted.length + evidence.files.length === 0) return rows;
  return rows.concat(
    uniqueBy(consulted, ({ path }) => path).map((location) => fileRow(CONSULTED, location, null)),
    evidence.files.map(({ location, expected }) => fileRow(LISTED, location, expected)),
  );
}

export function busRows({ id, run }: RunWithEvidence, keys: RunKeys): Row<'runBuses'>[] {
  const project = keys.projects.of(run.project);
  const countOn = (bus: string, pointers: ResolvedPointer[]): number =>
    pointers.reduce(
      (count, pointer) =>
        count + Number(pointer.bus === bus && !isRemoval(pointer.written, pointer.direction)),
      0,
    );
  return busesOf(run.reads.concat(run.writes)).map((bus) => ({
    run: id,
    bus: keys.buses.of(bus),
    project,
    ts: run.ts,
    status: run.status,
    reads: countOn(bus, run.reads),
    writes: countOn(bus, run.writes),
  }));
}

/** Stored as JSON in `violations.seen`. */
export interface ViolationDetail {
  messages: string[];
  file?: string | undefined;
}

/** The project at the other end of a side channel. */
export type OtherEnd = [project: string, direction: ResolvedPointer['direction']];

export function violationRows(
  { id, run }: RunWithEvidence,
  keys: RunKeys,
  judged: readonly JudgedObservation[],
  portfolio: Portfolio,
): { key: Row<'findingKeys'>; violation: Row<'violations'> }[] {
  const failures = judged.filter(({ outcome }) => outcome === 'fail');
  if (failures.length === 0) return [];
  const project = keys.projects.of(run.project);
  const enforced = Number(run.ts === 0 || run.ts >= (portfolio.enforceFrom(run.project) ?? 0));
  const groups = groupBy(
    failures,
    ({ rule, bus, waiver }) => `${rule.id} ${waiver?.adr} ${waiver?.until} ${bus ?? ''}`,
  );

  return [...groups.values()].map((group) => {
    const [{ rule, bus, waiver, file }] = group as [JudgedObservation];
    const ends = group.flatMap(({ other }): OtherEnd[] => (other ? [[other.project, other.direction]] : []));
    const key = {
      rule: rule.id,
      project,
      bus: bus ? keys.buses.of(bus) : null,
      waivedBy: waiver?.adr ?? null,
      waivedUntil: waiver?.until ?? null,
      enforced,
      others: JSON.stringify(uniqueBy(ends, String).sort()),
    };
    const finding = shortHash(JSON.stringify(key));
    const messages = unique(group.map(({ message }) => shorten(message, MESSAGE_CHARS))).slice(
      0,
      MESSAGES_KEPT,
    );
    return {
      key: { id: finding, ...key },
      violation: {
        run: id,
        finding,
        job: keys.jobs.of(run.job, project),
        ts: run.ts,
        shownAt: rule.needsEnd ? writtenAt(run) : run.ts,
        seen: JSON.stringify({ messages, file } satisfies ViolationDetail),
      },
    };
  });
}
