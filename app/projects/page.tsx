import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { ProjectScreen } from '@/components/projects/project-screen';
import { ProjectsScreen } from '@/components/projects/projects-screen';

export const metadata: Metadata = { title: 'Projects' };

interface Props {
  searchParams: Promise<{ id?: string | string[] }>;
}

/** `?id=` is the address of the projects whose id no path can hold. */
export default async function ProjectsPage({ searchParams }: Props): Promise<ReactNode> {
  const { id } = await searchParams;
  return id && typeof id === 'string' ? <ProjectScreen key={id} id={id} /> : <ProjectsScreen />;
}
