import { describeError } from '../../base/core/errors';
import { maskedJson } from '../../base/text/secrets';
import type { Problem } from '../../model/shapes/common';
import { logFault } from './served-tower';

export function json(body: unknown, status = 200): Response {
  return new Response(maskedJson(body), {
    status,
    headers: { 'Content-Type': 'application/json', 'Cache-Control': 'no-store' },
  });
}

/** With a file name, a browser saves it. */
export function text(body: string, mediaType: string, fileName?: string): Response {
  return new Response(body, {
    headers: {
      'Content-Type': `${mediaType}; charset=utf-8`,
      ...(fileName && { 'Content-Disposition': `attachment; filename="${fileName}"` }),
      'Cache-Control': 'no-store',
    },
  });
}

/** `extra` adds members, such as the result of an ingest that was refused. */
export function problem(error: unknown, extra: object = {}): Response {
  const { code, status, title, detail } = describeError(error);
  if (code === 'internal') logFault(error);
  const body: Problem = { ...extra, type: 'about:blank', title, status, detail, code };
  const headers = new Headers({ 'Content-Type': 'application/problem+json', 'Cache-Control': 'no-store' });
  if (status === 401) headers.set('WWW-Authenticate', 'Bearer');
  if (status === 503) headers.set('Retry-After', '1');
  return new Response(maskedJson(body), { status, headers });
}
