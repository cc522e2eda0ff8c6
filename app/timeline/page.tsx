import { TimelineScreen } from '@/components/timeline/timeline-screen';
import type { Metadata } from 'next';
import type { ReactNode } from 'react';

export const metadata: Metadata = { title: 'Timeline' };

export default function TimelinePage(): ReactNode {
  return <TimelineScreen />;
}
