import { triage } from '@/lib/query/triage/triage';
import type { Tower } from '@/lib/store/tower/tower';

/** The incidents without the violations, which every portfolio has that declares nothing. */
export async function stoppedWork(tower: Tower, at?: string) {
  return (await triage(tower, { at })).incidents.filter(({ kind }) => kind !== 'violation');
}
