import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { MatrixScreen } from '@/components/matrix/matrix-screen';

export const metadata: Metadata = { title: 'Matrix' };

export default function MatrixPage(): ReactNode {
  return <MatrixScreen />;
}
