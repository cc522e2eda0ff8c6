import type { Graph } from '@/lib/model/shapes/graph';
import type { ReactNode } from 'react';
import { ButtonLink } from '../ui/button';
import { LastRun } from '../ui/entity-links';
import { CardSkeleton } from '../ui/loaded';
import { Facts } from '../ui/stats';
import { Muted, Name, Text } from '../ui/text';
import { busHref, findingsHref, projectHref, runsHref } from '../url/search-params';
import { byUrgency } from './health';
import { jobsAround } from './job-network';
import { DRAWER_LINKS, type DetailsProps } from './lineage-details';
import { LoadedJobs } from './loaded-jobs';
import { nodesOf, reach, SIDE_TITLES, SIDES } from './network';
import { NodeList } from './node-list';

function ProjectFacts({ graph, name }: { graph: Graph; name: string }): ReactNode {
  const project = graph.projects.find(({ project_id }) => project_id === name);
  if (!project) return null;
  const { title, owner, last_run: run } = project;
  const sides = graph.side_channels
    .filter(({ project_id, other_project }) => project_id === name || other_project === name)
    .map(({ project_id, other_project, direction, waived_by }, index) => (
      <p key={index}>
        <Name>{project_id}</Name> <Muted>{direction === 'read' ? 'reads from' : 'writes into'}</Muted>{' '}
        <Name>{other_project}</Name>
        {waived_by && (
          <Muted>
            {' '}
            (waived by <Text>{waived_by}</Text>)
          </Muted>
        )}
      </p>
    ));
  return (
    <Facts
      facts={[
        ['Title', title && <Text>{title}</Text>],
        ['Owner', owner && <Text>{owner}</Text>],
        ['Last run', <LastRun key="run" run={run} />],
        ['Side channels', sides.length > 0 && sides],
      ]}
    />
  );
}

/** Jobs are linked without any bus, so a project that feeds no other may still have jobs downstream. */
function JobsAround({ node, onSelect }: DetailsProps): ReactNode {
  return (
    <LoadedJobs placeholder={<CardSkeleton />}>
      {(network) =>
        SIDES.map((side) => (
          <NodeList
            key={side}
            title={`Jobs ${side}`}
            nodes={jobsAround(network, node.id, side)}
            most={5}
            within={node.name}
            none="No job is known."
            onSelect={onSelect}
          />
        ))
      }
    </LoadedJobs>
  );
}

/** Of a project or a bus. `graph` has today's facts, which a snapshot has not. */
export function TopologyDetails({ graph, ...props }: DetailsProps & { graph?: Graph }): ReactNode {
  const { network, node, onSelect } = props;
  const { id, kind, name } = node;
  const jobs = network.lineage?.members.get(id);
  const hasJobLists = kind === 'project' && (graph ?? jobs) !== undefined;
  return (
    <>
      {kind === 'project' && graph && <ProjectFacts graph={graph} name={name} />}
      <div className={DRAWER_LINKS}>
        {kind === 'project' && <ButtonLink href={projectHref(name)}>Project</ButtonLink>}
        <ButtonLink href={kind === 'bus' ? busHref(name) : runsHref({ project_id: name })}>Runs</ButtonLink>
        <ButtonLink href={findingsHref(kind === 'bus' ? { bus: name } : { project_id: name })}>
          Findings
        </ButtonLink>
      </div>
      {jobs ? (
        <NodeList
          title="Jobs"
          nodes={nodesOf(network, jobs).sort(byUrgency)}
          most={5}
          within={name}
          none=""
          onSelect={onSelect}
        />
      ) : (
        SIDES.map((side) => {
          const nodes = nodesOf(network, reach(network, id, side).keys());
          // An empty list would seem to deny the jobs that are listed below it.
          if (nodes.length === 0 && hasJobLists) return null;
          return (
            <NodeList
              key={side}
              title={SIDE_TITLES[side]}
              nodes={nodes}
              usual="project"
              none="No link by a bus or a declared dependency."
              onSelect={onSelect}
            />
          );
        })
      )}
      {hasJobLists && <JobsAround {...props} />}
    </>
  );
}
