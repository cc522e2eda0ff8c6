import type { ContractList } from '@/lib/shapes/contracts';

export type Contract = ContractList['assets'][number];
