import { plural } from '@/lib/base/text/words';
import type { JobDataset } from '@/lib/model/shapes/jobs';
import type { ReactNode } from 'react';
import { DatasetFactsView } from '../run/dataset-facts';
import { Card } from '../ui/card';
import { Code } from '../ui/code';
import { CappedRows } from '../ui/disclosure';
import { BusLink, JobLinks } from '../ui/entity-links';
import { visible } from '../ui/format';
import { TextLink } from '../ui/link';
import { Ago } from '../ui/time';
import { provenanceHref } from '../url/search-params';

const WORDS = {
  Inputs: { used: 'read', related: 'Written by', unrelated: 'No known job writes it' },
  Outputs: { used: 'wrote', related: 'Read by', unrelated: 'No known job reads it' },
};

interface JobDatasetsProps {
  title: keyof typeof WORDS;
  project_id: string;
  datasets: JobDataset[];
}

export function JobDatasets({ title, project_id, datasets }: JobDatasetsProps): ReactNode {
  if (datasets.length === 0) return null;
  const { used, related, unrelated } = WORDS[title];
  return (
    <Card title={title} count={datasets.length}>
      <CappedRows items={datasets} most={8} keyOf={({ name, bus }) => `${bus} ${name}`}>
        {({ name, bus, run_count, last_used, latest, facts, jobs }) => (
          <li className="space-y-1">
            <p className="flex items-baseline justify-between gap-x-4">
              <Code>{name}</Code>
              {latest !== null && (
                <TextLink
                  href={provenanceHref({ name: latest, project_id, bus })}
                  title={visible(latest)}
                  className="text-muted shrink-0 text-xs"
                >
                  Provenance
                </TextLink>
              )}
            </p>
            <p className="text-muted user-text text-xs">
              {jobs.length > 0 ? `${related} ` : unrelated}
              <JobLinks jobs={jobs} within={project_id} most={4} />
              {bus !== null && bus !== name && (
                <>
                  {' · on '}
                  <BusLink bus={bus} />
                </>
              )}
            </p>
            <p className="text-muted text-xs">
              {`This job ${used} it in ${plural(run_count, 'run')}, most recently `}
              <Ago time={last_used} otherwise="at an unknown time" />
            </p>
            <DatasetFactsView facts={facts} />
          </li>
        )}
      </CappedRows>
    </Card>
  );
}
