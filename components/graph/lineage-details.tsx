import { allReaders, allWriters, type DatasetUsers } from '@/lib/model/graph/dataset-users';
import type { JobState } from '@/lib/model/shapes/jobs';
import type { Incident } from '@/lib/model/shapes/triage';
import type { ReactNode } from 'react';
import { troubleHref } from '../overview/trouble';
import { ButtonLink } from '../ui/button';
import { InlineList } from '../ui/disclosure';
import { BusLink, LastRun, ProjectLink } from '../ui/entity-links';
import { TextLink } from '../ui/link';
import { Facts } from '../ui/stats';
import { Name } from '../ui/text';
import { busHref, jobHref, jobNodeId, provenanceHref, runsHref } from '../url/search-params';
import { jobsAround } from './job-network';
import { nodeId, nodesOf, SIDE_TITLES, SIDES, type Network, type NetworkNode } from './network';
import { NodeList } from './node-list';

export const DRAWER_LINKS = 'flex gap-2 px-4 pt-2 pb-3';

export interface DetailsProps {
  network: Network;
  node: NetworkNode;
  onSelect: (id: string) => void;
}

function Blockers({ incidents }: { incidents: readonly Incident[] }): ReactNode {
  return (
    <InlineList items={incidents} most={3}>
      {(incident) => (
        <TextLink href={troubleHref(incident)}>
          <Name>{incident.job ?? incident.project_id ?? incident.bus ?? ''}</Name>
        </TextLink>
      )}
    </InlineList>
  );
}

export function JobDetails({ network, node, onSelect, job }: DetailsProps & { job: JobState }): ReactNode {
  const blockers = network.lineage?.blockers.get(node.id);
  const datasets = (direction: 'read' | 'write'): NetworkNode[] =>
    nodesOf(
      network,
      (network.lineage?.edges.get(node.id) ?? [])
        .filter((edge) => edge.direction === direction)
        .map(({ dataset }) => nodeId('dataset', dataset)),
    );
  return (
    <>
      <Facts
        facts={[
          ['Project', <ProjectLink key="project" id={job.project_id} />],
          ['Last run', <LastRun key="run" run={job.last_run} />],
          ['Blocked by', blockers && <Blockers incidents={blockers} />],
        ]}
      />
      <div className={DRAWER_LINKS}>
        <ButtonLink href={jobHref(job)}>Job</ButtonLink>
        <ButtonLink href={runsHref({ project_id: job.project_id, job: job.job })}>Runs</ButtonLink>
      </div>
      {(['read', 'write'] as const).map((direction) => (
        <NodeList
          key={direction}
          title={direction === 'read' ? 'Inputs' : 'Outputs'}
          nodes={datasets(direction)}
          most={5}
          usual="dataset"
          none="None recorded."
          onSelect={onSelect}
        />
      ))}
      {SIDES.map((side) => (
        <NodeList
          key={side}
          title={SIDE_TITLES[side]}
          nodes={jobsAround(network, node.id, side)}
          within={job.project_id}
          none="No job is known."
          onSelect={onSelect}
        />
      ))}
    </>
  );
}

export function DatasetDetails({
  network,
  onSelect,
  users,
}: DetailsProps & { users: DatasetUsers }): ReactNode {
  const overlapping = nodesOf(
    network,
    new Set([...users.writtenAs, ...users.readAs].map(({ name }) => nodeId('dataset', name))),
  );
  return (
    <>
      {users.bus !== null && <Facts facts={[['Bus', <BusLink key="bus" bus={users.bus} />]]} />}
      <div className={DRAWER_LINKS}>
        {/* Items that have only an id have their bus as their dataset, and a bus has no provenance of its own. */}
        {users.bus !== null && [users.bus, `${users.bus} (bus)`].includes(users.name) ? (
          <ButtonLink href={busHref(users.bus, { view: 'items' })}>Items</ButtonLink>
        ) : (
          <ButtonLink href={provenanceHref({ name: users.name })}>Provenance</ButtonLink>
        )}
      </div>
      <NodeList
        title="Writers"
        nodes={nodesOf(network, allWriters(users).map(jobNodeId))}
        none="No job is known."
        onSelect={onSelect}
      />
      <NodeList
        title="Readers"
        nodes={nodesOf(network, allReaders(users).map(jobNodeId))}
        none="No job is known."
        onSelect={onSelect}
      />
      {overlapping.length > 0 && (
        <NodeList
          title="Holds or lies inside"
          nodes={overlapping}
          most={5}
          usual="dataset"
          none=""
          onSelect={onSelect}
        />
      )}
    </>
  );
}
