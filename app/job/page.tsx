import { JobScreen } from '@/components/jobs/job-screen';
import type { Metadata } from 'next';
import type { ReactNode } from 'react';

export const metadata: Metadata = { title: 'Job' };

export default function JobPage(): ReactNode {
  return <JobScreen />;
}
