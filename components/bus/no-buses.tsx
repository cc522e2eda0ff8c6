import type { LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { ButtonLink } from '../ui/button';
import { Card } from '../ui/card';
import { EmptyState } from '../ui/empty-state';
import { JOBS_GRAPH_HREF } from '../url/search-params';

/** For a screen about buses, in a portfolio that has none. `children` says what the screen would show. */
export function NoBuses({ icon, children }: { icon: LucideIcon; children: string }): ReactNode {
  return (
    <Card>
      <EmptyState
        icon={icon}
        title="No bus is in use"
        action={<ButtonLink href={JOBS_GRAPH_HREF}>See the graph of jobs</ButtonLink>}
      >
        {children} To use a bus, name it in the runs’ inputs and outputs, or give it its paths in
        busmatrix.yaml. The graph of jobs needs no bus.
      </EmptyState>
    </Card>
  );
}
