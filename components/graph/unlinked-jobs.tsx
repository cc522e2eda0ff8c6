import { plural } from '@/lib/base/text/words';
import type { ReactNode } from 'react';
import { InlineList } from '../ui/disclosure';
import { JobName } from '../ui/entity-links';
import { urgencyOf } from './health';
import { HealthSignal } from './health-signal';
import type { NetworkNode } from './network';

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
      <InlineList items={jobs} most={5} separator=" ">
        {(job) => (
          <button
            type="button"
            onClick={() => onSelect(job.id)}
            className="text-ink hover:bg-subtle border-line-strong my-0.5 mr-1 inline-flex max-w-full items-center gap-x-2 rounded-md border px-2 text-left"
          >
            <span className="min-w-0">
              <JobName run={{ project_id: job.project ?? job.name, job: job.name }} />
            </span>
            {urgencyOf(job.health) > 0 && <HealthSignal health={job.health} />}
          </button>
        )}
      </InlineList>
    </section>
  );
}
