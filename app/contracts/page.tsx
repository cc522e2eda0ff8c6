import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { ContractsScreen } from '@/components/contracts/contracts-screen';

export const metadata: Metadata = { title: 'Contracts' };

export default function ContractsPage(): ReactNode {
  return <ContractsScreen />;
}
