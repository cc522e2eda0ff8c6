/** Nearest-rank. Null without data. */
export function percentile(values: ArrayLike<number>, rank: number): number | null {
  if (values.length === 0) return null;
  return Float64Array.from(values).sort()[Math.max(0, Math.ceil((rank * values.length) / 100) - 1)] ?? null;
}

export function median(values: ArrayLike<number>): number | null {
  return percentile(values, 50);
}

export function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}
