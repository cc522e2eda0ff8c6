import { ProvenanceScreen } from '@/components/provenance/provenance-screen';
import type { Metadata } from 'next';
import type { ReactNode } from 'react';

export const metadata: Metadata = { title: 'Provenance' };

export default function ProvenancePage(): ReactNode {
  return <ProvenanceScreen />;
}
