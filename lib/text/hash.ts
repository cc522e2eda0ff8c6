import { hash } from 'node:crypto';

export function sha256(text: string | Buffer): string {
  return hash('sha256', text, 'hex');
}

/** 47 bits, which SQLite stores in six bytes. Two texts may share one, so compare the texts too. */
export function shortHash(text: string): number {
  return Math.floor(parseInt(sha256(text).slice(0, 12), 16) / 2);
}

/** JSON with sorted keys: equal values give equal text. */
export function canonicalJson(value: unknown): string {
  return JSON.stringify(value, (_key, part: unknown) =>
    part !== null && typeof part === 'object' && !Array.isArray(part)
      ? Object.fromEntries(Object.entries(part).sort(([a], [b]) => (a < b ? -1 : 1)))
      : part,
  );
}
