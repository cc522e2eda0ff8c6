import { compareText, unique } from '@/lib/base/core/collections';
import { SearchX } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from '../ui/button';
import { EmptyState } from '../ui/empty-state';
import { optionsOf, SearchField, Select } from '../ui/fields';

interface JobFilters {
  search: string;
  project_id: string;
}

export function matchesJob(
  { project_id, job }: { project_id: string; job: string | null },
  search: string,
): boolean {
  const wanted = search.trim().toLowerCase();
  return [project_id, job].some((name) => name?.toLowerCase().includes(wanted));
}

interface JobFilterBarProps {
  projects: string[];
  filters: JobFilters;
  onChange: (filters: Partial<JobFilters>) => void;
  /** At the right of the filters. */
  children?: ReactNode;
}

export function JobFilterBar({ projects, filters, onChange, children }: JobFilterBarProps): ReactNode {
  return (
    <div className="flex flex-wrap items-center justify-between gap-x-6 gap-y-2 border-b px-4 py-2.5">
      <div role="search" aria-label="Filter the jobs" className="flex grow flex-wrap gap-2">
        <SearchField
          label="Job or project"
          value={filters.search}
          onChange={(search) => onChange({ search })}
        />
        <Select
          label="Project"
          any="All projects"
          options={optionsOf(unique(projects).sort(compareText))}
          value={filters.project_id}
          onChange={(project_id) => onChange({ project_id })}
        />
        {(filters.search || filters.project_id) && (
          <Button onClick={() => onChange({ search: '', project_id: '' })}>Clear</Button>
        )}
      </div>
      {children}
    </div>
  );
}

export function NoMatchingJob(): ReactNode {
  return <EmptyState icon={SearchX} title="No job matches these filters" />;
}
