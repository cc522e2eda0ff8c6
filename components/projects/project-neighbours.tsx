import type { ReactNode } from 'react';
import { useImpact } from '../api/queries';
import { Card } from '../ui/card';
import { ProjectLinks } from '../ui/entity-links';
import { CardSkeleton, Loaded } from '../ui/loaded';
import { Facts, type Fact } from '../ui/stats';
import { Muted } from '../ui/text';

function reach(side: string, all: string[], optional: string[]): Fact[] {
  const links = (ids: string[]): ReactNode =>
    ids.length > 0 ? <ProjectLinks ids={ids} most={8} /> : <Muted>None</Muted>;
  if (optional.length === 0) return [[side, links(all)]];
  const spared = new Set(optional);
  return [
    [`${side}, blocking`, links(all.filter((id) => !spared.has(id)))],
    [`${side}, optional`, links(optional)],
  ];
}

export function ProjectNeighbours({ id }: { id: string }): ReactNode {
  return (
    <Card title="Neighbours" aside="At any distance">
      <Loaded query={useImpact(id)} what="its neighbours" placeholder={<CardSkeleton />}>
        {({ upstream, downstream, optional }) => (
          <Facts
            facts={[
              ...reach('Upstream', upstream, optional.upstream),
              ...reach('Downstream', downstream, optional.downstream),
            ]}
          />
        )}
      </Loaded>
    </Card>
  );
}
