import { once } from 'node:events';
import { request, type IncomingMessage, type RequestOptions } from 'node:http';
import { text } from 'node:stream/consumers';
import { createGunzip } from 'node:zlib';
import { expect } from 'vitest';
import { busmatrixJson, type serve } from './command';

export type TestServer = Awaited<ReturnType<typeof serve>>;

/** For `expect.poll`: far longer than anything should take, since the machine may be busy. */
export const EVENTUALLY = { timeout: 90_000, interval: 100 };

export function bearer(token: string) {
  return { Authorization: `Bearer ${token}` };
}

export async function makeToken(dir: string, scope: string, more: string[] = [], env = {}) {
  const made = await busmatrixJson(dir, ['token', 'create', '--scope', scope, ...more], { env });
  return made as { id: string; token: string };
}

export async function expectProblem(answer: Response | Promise<Response>, status: number, detail = /./) {
  const response = await answer;
  expect([response.status, response.headers.get('content-type')]).toEqual([
    status,
    'application/problem+json',
  ]);
  const problem = await response.json();
  expect(problem).toMatchObject({ status, title: expect.any(String), detail: expect.stringMatching(detail) });
  return problem;
}

/** Sets the headers that `fetch` will not, and like Python's clients reads nothing until all is sent. */
export async function rawRequest(url: string, options: RequestOptions = {}, chunks: Iterable<Buffer> = []) {
  const outgoing = request(url, options);
  const answered = once(outgoing, 'response') as Promise<[IncomingMessage]>;
  for (const chunk of chunks) outgoing.write(chunk);
  const [[response]] = await Promise.all([answered, once(outgoing.end(), 'finish')]);
  const isGzipped = response.headers['content-encoding'] === 'gzip';
  return new Response(await text(isGzipped ? response.pipe(createGunzip()) : response), {
    status: response.statusCode as number,
    headers: response.headers as Record<string, string>,
  });
}

export async function runIdsOf(server: TestServer): Promise<string[]> {
  const { runs } = await server.get('/runs?limit=1000000');
  return runs.map(({ run_id }: { run_id: string }) => run_id).sort();
}
