import { closest } from 'fastest-levenshtein';

export function nearest(word: string, candidates: readonly string[]): string {
  return closest(word.toLowerCase(), candidates);
}
