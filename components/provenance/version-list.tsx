import type { ItemVersion, RelatedVersion } from '@/lib/model/shapes/provenance';
import { CircleX, History, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { Code } from '../ui/code';
import { CappedRows } from '../ui/disclosure';
import { BusLink, JobLink, RunLink } from '../ui/entity-links';
import { TextLink } from '../ui/link';
import { Badge, Signal, StatusLabel } from '../ui/status';
import { Breakable, Muted } from '../ui/text';
import { Ago } from '../ui/time';
import { provenanceHref } from '../url/search-params';

/** The address of an item's provenance, for all its versions unless `run` names one. */
export function itemHref({ name, item_id, bus, project_id }: ItemVersion, run: string | null = null): string {
  return provenanceHref({ name, bus: name === item_id ? bus : null, project_id, run });
}

export function Origin({ version: { run, written_at, bus } }: { version: ItemVersion }): ReactNode {
  return (
    <span className="text-muted flex flex-wrap items-center gap-x-2">
      {run ? (
        <>
          {run.status !== 'success' && <StatusLabel status={run.status} />}
          <span className="user-text">
            Written by <JobLink job={run} />
          </span>
          <span className="user-text">
            in run <RunLink run={run} />
          </span>
          <Ago time={written_at} otherwise="" />
        </>
      ) : (
        <span>No recorded run wrote this version</span>
      )}
      {bus !== null && (
        <span className="user-text">
          on <BusLink bus={bus} />
        </span>
      )}
    </span>
  );
}

function VersionRow({ version }: { version: RelatedVersion }): ReactNode {
  const { name, run, is_direct, superseded, fails_checksum, reason } = version;
  return (
    <li className="space-y-0.5">
      <p className="flex flex-wrap items-center gap-x-2 gap-y-0.5">
        <TextLink href={itemHref(version, superseded ? run?.id : null)} className="min-w-0">
          <Code>{name}</Code>
        </TextLink>
        {is_direct && <Badge>Direct</Badge>}
        {fails_checksum && <Signal filled label="Fails its checksum" icon={CircleX} tone="bad" />}
        {superseded && <Signal filled label="Overwritten since" icon={History} tone="idle" />}
      </p>
      <p className="text-xs/5">
        <Origin version={version} />
      </p>
      {reason !== null && (
        <p className="user-text text-xs">
          <Signal label="Out of date." icon={TriangleAlert} tone="warn" />{' '}
          <Muted>
            <Breakable>{reason}</Breakable>
          </Muted>
        </p>
      )}
    </li>
  );
}

export function VersionList({ versions }: { versions: RelatedVersion[] }): ReactNode {
  return (
    <CappedRows items={versions} most={12}>
      {(version) => <VersionRow version={version} />}
    </CappedRows>
  );
}
