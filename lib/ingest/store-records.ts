import type { Row } from '../../db/store';
import { append, groupBy } from '../collections';
import { deriveRuns } from '../derive/derive-runs';
import { nextId } from '../derive/names';
import { loadRecords, type RecordsByKey, type StoredRecord } from '../derive/stored-records';
import type { Work } from '../derive/work';
import { runKeyOf } from '../runs/identity';
import { canonicalJson, shortHash } from '../text/hash';
import { findPruned } from '../upkeep/pruned-records';

export interface Arrival extends StoredRecord {
  origin: number;
}

/** Stores the records that are new and derives their runs. Tells for each whether it was new. */
export async function storeRecords(
  work: Work,
  arrivals: Arrival[],
  prunedBefore: number | null,
): Promise<boolean[]> {
  const { q, portfolio } = work;
  if (arrivals.length === 0) return [];
  const keys = arrivals.map(({ reading, body }) =>
    reading ? runKeyOf(reading.runId) : shortHash(content(body)),
  );
  const held = await loadRecords(q, portfolio, keys);
  const alike = groupBy([...held.values()].flat(), outline);
  const touched: RecordsByKey = new Map();
  const rows: Row<'records'>[] = [];
  const firstId = await nextId(q, q.t.records);

  const wasPruned = await findPruned(work, arrivals, prunedBefore);

  const isNew = arrivals.map((arrival, at) => {
    const runKey = keys[at] as number;
    if (wasPruned(arrival, held.get(runKey) ?? [])) return false;
    const shape = outline(arrival);
    if (alike.get(shape)?.some((other) => isSameRecord(arrival, other))) return false;
    append(alike, shape, arrival);
    append(held, runKey, arrival);
    touched.set(runKey, held.get(runKey) ?? []);
    const { origin, line, receivedAt, body } = arrival;
    rows.push({ id: firstId + rows.length, runKey, origin, line, receivedAt, body });
    return true;
  });
  await q.insertMany(q.t.records, rows);
  if (touched.size > 0) await deriveRuns(work, touched);
  return isNew;
}

/** Differs for nearly all different records, and costs far less than comparing them. */
function outline({ reading, body }: StoredRecord): string {
  if (!reading) return content(body);
  return `${reading.runId} ${reading.project} ${reading.start} ${reading.seen} ${reading.sourceStatus}`;
}

/** White space and the order of keys make no other record; another mapping or project does. */
function isSameRecord(a: StoredRecord, b: StoredRecord): boolean {
  const sameContent = a.body === b.body || content(a.body) === content(b.body);
  return (
    sameContent &&
    (JSON.stringify(a.reading) === JSON.stringify(b.reading) ||
      canonicalJson(a.reading) === canonicalJson(b.reading))
  );
}

function content(body: string): string {
  return canonicalJson(JSON.parse(body));
}
