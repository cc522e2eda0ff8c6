'use client';

import type { Provenance } from '@/lib/model/shapes/provenance';
import type { ReactNode } from 'react';
import { isRefusal } from '../api/client';
import { useProvenance } from '../api/queries';
import { ButtonLink } from '../ui/button';
import { Card, CardNote } from '../ui/card';
import { CappedRows } from '../ui/disclosure';
import { JobLink } from '../ui/entity-links';
import { Loaded, PageSkeleton } from '../ui/loaded';
import { Notice } from '../ui/notice';
import { PageHeader } from '../ui/page-header';
import { Breakable, Text } from '../ui/text';
import { provenanceHref, useProvenanceParams } from '../url/search-params';
import { NameForm } from './name-form';
import { itemHref, Origin, VersionList } from './version-list';

function Question({ problem }: { problem?: string }): ReactNode {
  return (
    <>
      <PageHeader
        title="Provenance"
        description="Which run made a file or an item, from what, and what you must redo if it was bad."
      />
      {problem !== undefined && (
        <Notice tone="warn">
          <Text>{problem}</Text>
        </Notice>
      )}
      <Card>
        <NameForm />
      </Card>
    </>
  );
}

function Warnings({ provenance: { item, notes, is_complete } }: { provenance: Provenance }): ReactNode {
  return (
    <>
      {item.fails_checksum && (
        <Notice tone="bad">
          It fails its checksum: the file is not the one that its manifest describes.
        </Notice>
      )}
      {item.reason !== null && (
        <Notice tone="warn">
          It is out of date. <Breakable>{item.reason}</Breakable>
        </Notice>
      )}
      {notes.map((note, index) => (
        <Notice key={note} tone={!is_complete && index === 0 ? 'warn' : 'idle'}>
          <Text>{note}</Text>
        </Notice>
      ))}
    </>
  );
}

function JobsToRedo({ jobs }: Pick<Provenance, 'jobs'>): ReactNode {
  return (
    <Card
      title="Jobs to run again"
      count={jobs.length}
      aside="Once it is put right"
      className="lg:order-last"
    >
      <CappedRows items={jobs} most={12} className="divide-y *:px-4 *:py-2">
        {(job, index) => (
          <li className="flex gap-2">
            <span className="text-muted min-w-4 tabular-nums">{index + 1}.</span>
            <span className="user-text">
              <JobLink job={job} />
            </span>
          </li>
        )}
      </CappedRows>
    </Card>
  );
}

function Answer({ provenance, isOneVersion }: { provenance: Provenance; isOneVersion: boolean }): ReactNode {
  const { item, upstream, downstream, jobs } = provenance;
  return (
    <>
      <PageHeader
        title={
          <span className="font-mono text-base/7">
            <Breakable>{item.name}</Breakable>
          </span>
        }
        description={<Origin version={item} />}
      >
        <ButtonLink href={provenanceHref({})}>Look up another</ButtonLink>
      </PageHeader>
      {isOneVersion && (
        <Notice action={<ButtonLink href={itemHref(item)}>Show all versions</ButtonLink>}>
          This is about one version{item.superseded ? ', which has been overwritten since' : ' alone'}.
        </Notice>
      )}
      <Warnings provenance={provenance} />
      <div
        className={`grid grid-cols-1 items-start gap-4 ${jobs.length > 0 ? 'lg:grid-cols-[minmax(0,1fr)_21rem]' : ''}`}
      >
        {jobs.length > 0 && <JobsToRedo jobs={jobs} />}
        <div className="space-y-4">
          <Card
            title="Downstream"
            count={downstream.length}
            aside={`Made from ${isOneVersion ? 'this version' : 'any version of it'}, in the order to redo`}
          >
            {downstream.length === 0 && <CardNote>No recorded output was made from it.</CardNote>}
            <VersionList versions={downstream} />
          </Card>
          <Card title="Upstream" count={upstream.length} aside="What it was made from, nearest first">
            {upstream.length === 0 && (
              <CardNote>
                {item.run
                  ? 'Its run names no other data as an input.'
                  : 'Where it comes from is not recorded.'}
              </CardNote>
            )}
            <VersionList versions={upstream} />
          </Card>
        </div>
      </div>
    </>
  );
}

function Lookup({ params }: { params: Record<'name' | 'project_id' | 'bus' | 'run', string> }): ReactNode {
  const query = useProvenance(params);
  if (query.error && isRefusal(query.error)) return <Question problem={query.error.message} />;
  return (
    <Loaded query={query} what="the provenance" placeholder={<PageSkeleton />}>
      {(provenance) => <Answer provenance={provenance} isOneVersion={params.run !== ''} />}
    </Loaded>
  );
}

export function ProvenanceScreen(): ReactNode {
  const [params] = useProvenanceParams();
  // The key keeps one item's answer from showing under another's address while that loads.
  return params.name.trim() === '' ? <Question /> : <Lookup key={JSON.stringify(params)} params={params} />;
}
