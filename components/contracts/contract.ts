import type { ContractList } from '@/lib/shapes/contracts';
import type { Finding } from '@/lib/shapes/findings';

export type Contract = ContractList['assets'][number];

/** A finding has no field for its asset: that of an item is known by its bus, and the others by their words. */
export function concerns({ id, buses }: Contract, { rule, bus, message, examples }: Finding): boolean {
  if (rule === 'schema-violation') return buses.some((named) => named.bus === bus);
  if (rule !== 'contract-drift' && rule !== 'unresolved-contract') return false;
  return [message, ...examples].some((text) => text.includes(` ${id} `) || text.includes(` ${id}@`));
}
