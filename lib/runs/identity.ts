import { shortHash } from '../text/hash';

const KEY_CHARS = 10;
const PROJECT_CHARS = 8;

export function runKeyOf(runId: string): number {
  return shortHash(runId);
}

/**
 * A run's public id spells out its run key, its project as written and its start. So any id that was ever shown
 * leads back to the records it came from, after a merge or a rename too, with no table of old ids.
 */
export function makeUid(runKey: number, project: string, attempt: string): string {
  const projectPart = (shortHash(project) % 36 ** PROJECT_CHARS).toString(36);
  return runKey.toString(36).padStart(KEY_CHARS, '0') + projectPart.padStart(PROJECT_CHARS, '0') + attempt;
}

/** OpenLineage events share one run whatever their start, so their id never changes. */
export function attemptPart(start: number | null, isLineage: boolean): string {
  return isLineage ? 'ol' : start === null ? '' : Math.floor(start).toString(36);
}

export function parseUid(uid: string): { runKey: number; attempt: string } | null {
  if (!/^[0-9a-z]{18,30}$/.test(uid)) return null;
  return { runKey: parseInt(uid.slice(0, KEY_CHARS), 36), attempt: uid.slice(KEY_CHARS + PROJECT_CHARS) };
}
