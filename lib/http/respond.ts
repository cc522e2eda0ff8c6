import { describeError } from '../errors';
import type { Problem } from '../shapes/common';

export function json(body: unknown, status = 200): Response {
  return Response.json(body, { status, headers: { 'Cache-Control': 'no-store' } });
}

/** `extra` adds members, such as the result of an ingest that was refused. */
export function problem(error: unknown, extra: object = {}): Response {
  const { code, status, title, detail } = describeError(error);
  if (code === 'internal') console.error(error);
  const body: Problem = { ...extra, type: 'about:blank', title, status, detail, code };
  const headers = new Headers({ 'Content-Type': 'application/problem+json', 'Cache-Control': 'no-store' });
  if (status === 503) headers.set('Retry-After', '1');
  return new Response(JSON.stringify(body), { status, headers });
}
