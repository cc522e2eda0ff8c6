import type { Problem } from '@/lib/shapes/common';

export type ApiParams = Record<string, string | number | boolean | null | undefined>;

export class ApiError extends Error {
  /** `null` when the server did not answer at all. */
  readonly status: number | null;

  constructor(message: string, status: number | null) {
    super(message);
    this.status = status;
  }
}

/** Empty parameters are left out. */
export function apiUrl(path: string, params: ApiParams): string {
  const query = new URLSearchParams();
  for (const [name, value] of Object.entries(params)) {
    if (value !== null && value !== undefined && value !== '') query.set(name, String(value));
  }
  const search = query.toString();
  return `${process.env.NEXT_PUBLIC_BASE_PATH ?? ''}/api/v1${path}${search && `?${search}`}`;
}

/** The dashboard's only way to the server. */
export async function getJson<T>(path: string, params: ApiParams, signal: AbortSignal): Promise<T> {
  const response = await fetch(apiUrl(path, params), { signal, cache: 'no-store' }).catch(() => {
    throw new ApiError('The server does not answer.', null);
  });
  if (response.ok) return (await response.json()) as T;
  const problem = (await response.json().catch(() => null)) as Partial<Problem> | null;
  throw new ApiError(problem?.detail ?? `The server answered ${response.status}.`, response.status);
}

/** Asking again cannot mend a request that the server refused as wrong. */
export function isRefusal(error: Error): boolean {
  return error instanceof ApiError && error.status !== null && error.status < 500;
}

export function isNotFound(error: Error | null): boolean {
  return error instanceof ApiError && error.status === 404;
}
