import { plural } from '@/lib/base/text/words';
import type { ReactNode } from 'react';
import { InlineList } from '../ui/disclosure';
import { urgencyOf } from './health';
import { HealthSignal } from './health-signal';
import type { NetworkNode } from './network';
import { NodeName } from './node-list';

interface UnlinkedJobsProps {
  jobs: readonly NetworkNode[];
  hasLinks: boolean;
  onSelect: (id: string) => void;
}

/** The jobs that the picture leaves out, so that a failure among them is still seen. */
export function UnlinkedJobs({ jobs, hasLinks, onSelect }: UnlinkedJobsProps): ReactNode {
  if (hasLinks && jobs.length === 0) return null;
  return (
    <section
      aria-label="Jobs without a link"
      className="text-muted user-text max-h-28 shrink-0 overflow-y-auto border-t px-4 py-2 text-xs/6"
    >
      {!hasLinks &&
        'No job reads what another writes. Links come from the inputs and outputs in run records. '}
      {jobs.length > 0 && `${plural(jobs.length, hasLinks ? 'job' : 'more job')} without a link: `}
      <InlineList items={jobs} most={5}>
        {(job) => (
          <button
            type="button"
            onClick={() => onSelect(job.id)}
            className="text-ink inline-flex flex-wrap items-center gap-x-1.5 text-left hover:underline"
          >
            <NodeName node={job} />
            {urgencyOf(job.health) > 0 && <HealthSignal health={job.health} />}
          </button>
        )}
      </InlineList>
    </section>
  );
}
