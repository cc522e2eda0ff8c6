import { setImmediate as breathe } from 'node:timers/promises';
import { unique } from '../collections';
import { readContext } from '../derive/stored-records';
import { writeDerived } from '../derive/work';
import { MIB } from '../limits';
import type { Portfolio } from '../portfolio/portfolio';
import { readRecord, type Outcome } from '../records/read-record';
import type { Reading } from '../records/reading';
import type { Tower } from '../tower';
import type { Document } from './document';
import { saveOrigins, type Origin } from './origins';
import { quarantineLines, releaseAccepted, releaseMended, type Refused } from './quarantine';
import { emptyResult, noteRefused } from './result';
import { storeRecords } from './store-records';

const BATCH_RECORDS = 5000;
const BATCH_CHARS = 16 * MIB;

interface Batch {
  records: { origin: Origin; line: number; body: string; reading: Reading | null }[];
  refused: Refused[];
  /** Files that were read to their end, with the line on which that reading began. */
  finished: { origin: Origin; fromLine: number }[];
  chars: number;
}

const emptyBatch = (): Batch => ({ records: [], refused: [], finished: [], chars: 0 });

/**
 * The one way in for records, from files and requests alike. It gathers them into large batches, and commits each
 * with its runs, its quarantine entries and its files' positions.
 */
export class Intake {
  readonly result = emptyResult();
  /** One reading sees one portfolio, even if the registry changes meanwhile. */
  readonly portfolio: Portfolio;

  private batch = emptyBatch();
  private readonly claimed = new Set<number>();

  /** With `prunedBefore`, records that a prune has removed count as duplicates. */
  constructor(
    readonly tower: Tower,
    private readonly prunedBefore: number | null = null,
  ) {
    this.portfolio = tower.portfolio;
  }

  read(origin: Origin, document: Document): Outcome {
    if (document.problem !== undefined) return { refused: document.problem, isRecordLike: false };
    return readRecord(
      document.value,
      document.text,
      readContext(this.portfolio, origin.name, origin.dialect),
    );
  }

  add(origin: Origin, { line, text }: Document, outcome: Outcome): void {
    if (outcome.refused === null)
      this.batch.records.push({ origin, line, body: text, reading: outcome.reading });
    else this.batch.refused.push({ file: origin.name, line, reason: outcome.refused.toWellFormed(), text });
    this.batch.chars += text.length;
  }

  finishFile(origin: Origin, fromLine: number): void {
    this.batch.finished.push({ origin, fromLine });
  }

  get isFull(): boolean {
    const { records, refused, finished, chars } = this.batch;
    return (
      Math.max(records.length + refused.length, finished.length) >= BATCH_RECORDS || chars >= BATCH_CHARS
    );
  }

  async commit(): Promise<void> {
    const { records, refused, finished } = this.batch;
    if (records.length + refused.length + finished.length === 0) return;
    this.batch = emptyBatch();
    const receivedAt = this.tower.clock();

    const { stored, quarantined } = await writeDerived(this.tower, this.portfolio, async (work) => {
      const { q } = work;
      const ids = await saveOrigins(q, unique([...records, ...finished].map(({ origin }) => origin)));
      const arrivals = records.map(({ origin, line, body, reading }) => ({
        line,
        body,
        reading,
        receivedAt,
        file: origin.name,
        origin: ids.get(origin) as number,
      }));
      const stored = await storeRecords(work, arrivals, this.prunedBefore);
      const quarantined = await quarantineLines(q, refused, this.claimed, receivedAt);
      await releaseAccepted(
        q,
        records.map(({ body }) => body),
      );
      await releaseMended(
        q,
        new Map(finished.map(({ origin, fromLine }) => [origin.name, fromLine])),
        this.claimed,
      );
      return { stored, quarantined };
    });

    const { result } = this;
    const accepted = stored.filter(Boolean).length;
    result.accepted += accepted;
    result.duplicates += stored.length - accepted;
    noteRefused(result, refused, quarantined);
  }

  async commitIfFull(): Promise<void> {
    if (!this.isFull) return;
    await this.commit();
    await breathe();
  }
}
