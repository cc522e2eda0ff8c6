import { CodedError } from '../errors';
import type { IngestResult } from '../shapes/ingest';
import { problem } from './respond';

/** The result, or a 422 with the same fields if every record was refused. */
export function answerIngest(result: IngestResult): IngestResult | Response {
  const [first] = result.rejected;
  if (!first || result.accepted + result.duplicates > 0) return result;
  return problem(
    new CodedError('refused', `Every record was refused. Line ${first.line}: ${first.reason}`),
    result,
  );
}
