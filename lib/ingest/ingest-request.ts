import { CodedError } from '../errors';
import { MIB } from '../limits';
import { isObject } from '../records/fields';
import { isLineageEvent } from '../records/openlineage';
import type { IngestResult, LineageBatch } from '../shapes/ingest';
import type { Tower } from '../tower';
import { ingestStream, streamOrigin } from './ingest-stream';
import { Intake } from './intake';
import { REQUEST } from './origins';

export interface IngestRequest {
  /** Decompressed. */
  body: Buffer;
  project?: string | undefined;
  /** Refuse whatever is not an OpenLineage event. */
  lineageOnly?: boolean;
}

export interface RequestResult {
  result: IngestResult;
  /** By their place in the request. */
  failures: LineageBatch['failed_events'];
}

const LISTED_FAILURES = 10_000;

export async function ingestRequest(
  tower: Tower,
  { body, project, lineageOnly }: IngestRequest,
): Promise<RequestResult> {
  if (!body.some((byte) => byte > 0x20)) throw new CodedError('bad-request', 'The request has no body.');
  const intake = new Intake(tower);
  const failures: RequestResult['failures'] = [];
  let index = 0;
  await ingestStream(
    intake,
    streamOrigin(intake.portfolio, REQUEST, project),
    slices(body),
    (document, read) => {
      const isEvent =
        document.problem !== undefined || (isObject(document.value) && isLineageEvent(document.value));
      const outcome = lineageOnly && !isEvent ? { refused: NO_EVENT, isRecordLike: false } : read;
      if (outcome.refused !== null && failures.length < LISTED_FAILURES)
        failures.push({ index, reason: outcome.refused, retriable: false });
      index++;
      return outcome;
    },
  );
  await intake.commit();
  return { result: intake.result, failures };
}

const NO_EVENT = 'not an OpenLineage event: it needs eventTime, and a run, a job or a dataset';

function* slices(body: Buffer): Generator<Buffer> {
  for (let at = 0; at < body.length; at += MIB) yield body.subarray(at, at + MIB);
}
