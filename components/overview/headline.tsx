import { unique } from '@/lib/base/core/collections';
import { listOf, plural } from '@/lib/base/text/words';
import type { Bus } from '@/lib/model/shapes/buses';
import type { Finding } from '@/lib/model/shapes/findings';
import type { Overview } from '@/lib/model/shapes/overview';
import type { Incident } from '@/lib/model/shapes/triage';
import type { ReactNode } from 'react';
import { countFailures, countRuns } from '../run/run-counts';
import { formatCount, visible } from '../ui/format';
import { TextLink } from '../ui/link';
import { Stat, Stats } from '../ui/stats';
import { jobNodeId, runsHref, useWindow } from '../url/search-params';
import { isViolation } from './trouble';

function StaleBuses({ buses }: { buses: Bus[] | undefined }): ReactNode {
  const checked = buses?.filter((bus) => bus.stale !== null) ?? [];
  const stale = checked.filter((bus) => bus.stale).map((bus) => visible(bus.bus));
  const coverage =
    checked.length > 0 ? `of ${formatCount(checked.length)} checked` : 'No bus is checked for freshness';
  return (
    <Stat
      label="Stale buses"
      value={checked.length === 0 ? '–' : formatCount(stale.length)}
      tone={stale.length > 0 ? 'warn' : undefined}
    >
      {buses && (listOf(stale, 2) || coverage)}
    </Stat>
  );
}

interface HeadlineProps {
  overview: Overview;
  incidents: Incident[];
  /** These two may arrive later. */
  buses: Bus[] | undefined;
  warnings: Finding[] | undefined;
}

export function Headline({ overview: { runs }, incidents, buses, warnings }: HeadlineProps): ReactNode {
  const [since] = useWindow();
  const stopped = incidents.filter((incident) => !isViolation(incident));
  const blocked = unique(stopped.flatMap(({ affected }) => affected)).length;
  const jobs = unique(stopped.flatMap(({ affected_jobs }) => affected_jobs.map(jobNodeId))).length;
  const counts = [
    blocked > 0 ? [plural(blocked, 'project')] : [],
    jobs > 0 ? [plural(jobs, 'job')] : [],
  ].flat();
  const errors = incidents.length - stopped.length;
  return (
    <Stats>
      <Stat
        label="Stopped work"
        value={formatCount(stopped.length)}
        tone={stopped.length > 0 ? 'bad' : undefined}
      >
        {listOf(counts) || 'Nothing else'} blocked
      </Stat>
      <Stat label="Rule violations" value={formatCount(errors)} tone={errors > 0 ? 'bad' : undefined}>
        {warnings && `and ${plural(warnings.length, 'warning')}`}
      </Stat>
      <StaleBuses buses={buses} />
      <Stat
        label="Runs in this window"
        value={
          <TextLink quiet href={runsHref({ since })}>
            {formatCount(countRuns(runs))}
          </TextLink>
        }
      >
        {formatCount(countFailures(runs))} failed or lost · {formatCount(runs.running)} running
      </Stat>
    </Stats>
  );
}
