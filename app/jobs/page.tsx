import { JobsScreen } from '@/components/jobs/jobs-screen';
import type { Metadata } from 'next';
import type { ReactNode } from 'react';

export const metadata: Metadata = { title: 'Jobs' };

export default function JobsPage(): ReactNode {
  return <JobsScreen />;
}
