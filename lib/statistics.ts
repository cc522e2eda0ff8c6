import quickselect from 'quickselect';

/** Nearest-rank. Null without data. */
export function percentile(values: readonly number[], rank: number): number | null {
  const at = Math.max(0, Math.ceil((rank * values.length) / 100) - 1);
  const reordered = values.slice();
  quickselect(reordered, at);
  return reordered[at] ?? null;
}

export function median(values: readonly number[]): number | null {
  return percentile(values, 50);
}

export function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}
