import type { z } from 'zod';
import { CodedError, errorCode, errorMessage } from '../errors';
import { collect, gunzip, isGzip, peek } from '../ingest/documents';
import { MAX_REQUEST_BYTES, MIB } from '../limits';
import { parseInput } from '../shapes/parse-input';
import { parseJson } from '../text/read-json';

const TOO_LARGE = `The request is larger than the request limit of ${MAX_REQUEST_BYTES / MIB} MiB after decompression. Nothing was stored.`;

/** The whole body, decompressed. It is read before anything is stored, so that a refusal stores nothing. */
export async function readBody(request: Request): Promise<Buffer> {
  const encoding = request.headers.get('content-encoding')?.trim().toLowerCase() ?? 'identity';
  if (!['identity', 'gzip', 'x-gzip'].includes(encoding)) {
    throw new CodedError(
      'unsupported-encoding',
      `Content-Encoding is ${encoding}; send gzip or no encoding.`,
    );
  }
  if (Number(request.headers.get('content-length')) > MAX_REQUEST_BYTES)
    throw new CodedError('too-large', TOO_LARGE);

  const { head, all } = await peek(chunksOf(request));
  try {
    const body = await collect(
      isGzip(head) || encoding !== 'identity' ? gunzip(all) : all,
      MAX_REQUEST_BYTES,
    );
    if (!body) throw new CodedError('too-large', TOO_LARGE);
    if (isGzip(body)) throw new CodedError('unsupported-encoding', 'The body is gzipped twice.');
    return body;
  } catch (error) {
    if (!errorCode(error)?.startsWith('Z_')) throw error;
    throw new CodedError(
      'bad-request',
      `The body is not valid gzip (${errorMessage(error)}). Nothing was stored.`,
    );
  }
}

// The stream's own iterator would cancel it on a refusal, and with it the connection that carries the answer.
async function* chunksOf(request: Request): AsyncGenerator<Buffer> {
  const reader = request.body?.getReader();
  for (let next = await reader?.read(); next && !next.done; next = await reader?.read()) {
    yield Buffer.from(next.value.buffer, next.value.byteOffset, next.value.byteLength);
  }
}

export async function readJson<T extends z.ZodType>(request: Request, shape: T): Promise<z.output<T>> {
  return parseInput(shape, parseJson(await readBody(request), 'The body', MAX_REQUEST_BYTES));
}
