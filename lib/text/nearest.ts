import { closest, distance } from 'fastest-levenshtein';

export function nearest(word: string, candidates: readonly string[]): string {
  return closest(word.toLowerCase(), candidates);
}

/** For a name that is allowed to be new: a remark, if it is a slip of the hand away from a known one. */
export function slipNotice(kind: string, name: string, known: readonly string[]): string | null {
  const gaps = known.map((other) => distance(name.toLowerCase(), other.toLowerCase()));
  const least = gaps.reduce((a, b) => Math.min(a, b), Infinity);
  if (least === 0 || least > Math.min(2, name.length / 4)) return null;
  return `no ${kind} is named "${name}"; did you mean "${known[gaps.indexOf(least)]}"?`;
}
