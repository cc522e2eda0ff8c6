import { plural } from '@/lib/base/text/words';
import type { ReactNode } from 'react';
import { useRuns } from '../api/queries';
import { Card, CardNote } from '../ui/card';
import { TextLink } from '../ui/link';
import { CardSkeleton, Loaded } from '../ui/loaded';
import { runsHref } from '../url/search-params';
import { RunTable } from './run-table';

const LATEST_RUNS = 10;

/** Of a project, or of one of its jobs. */
export function LatestRuns(filter: { project_id: string; job?: string }): ReactNode {
  const query = useRuns({ ...filter, limit: LATEST_RUNS });
  const all = query.data?.total_is_exact ? `All ${plural(query.data.total, 'run')}` : 'All runs';
  const hasMore = Boolean(query.data?.next_cursor);
  return (
    <Card title="Latest runs" aside={hasMore && <TextLink href={runsHref(filter)}>{all}</TextLink>}>
      <Loaded query={query} what="the runs" placeholder={<CardSkeleton />}>
        {({ runs }) =>
          runs.length > 0 ? (
            <RunTable label="Runs" runs={runs} within={filter.job === undefined ? 'project' : 'job'} />
          ) : (
            <CardNote>No run of it has been recorded.</CardNote>
          )
        }
      </Loaded>
    </Card>
  );
}
