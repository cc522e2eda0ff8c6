import type { ReactNode } from 'react';
import { unique } from '@/lib/collections';
import type { Bus } from '@/lib/shapes/buses';
import type { Finding } from '@/lib/shapes/findings';
import type { Overview } from '@/lib/shapes/overview';
import type { Incident } from '@/lib/shapes/triage';
import { isViolation } from './trouble';
import { listOf, plural } from '@/lib/text/words';
import { standingOf } from '../findings/select-findings';
import { countFailures, countRuns, formatCount, visible } from '../ui/format';
import { TextLink } from '../ui/link';
import { Stat, Stats } from '../ui/stats';
import { runsHref, useWindow } from '../url/search-params';

interface HeadlineProps {
  overview: Overview;
  incidents: Incident[];
  buses: Bus[];
  findings: Finding[];
}

export function Headline({ overview: { runs }, incidents, buses, findings }: HeadlineProps): ReactNode {
  const [since] = useWindow();
  const stopped = incidents.filter((incident) => !isViolation(incident));
  const blocked = unique(stopped.flatMap(({ affected }) => affected)).length;
  const errors = incidents.length - stopped.length;
  const warnings = findings.filter((one) => standingOf(one) === 'open' && one.severity === 'warning').length;
  const checked = buses.filter((bus) => bus.stale !== null).length;
  const stale = buses.filter((bus) => bus.stale).map((bus) => visible(bus.bus));
  return (
    <Stats>
      <Stat
        label="Stopped work"
        value={formatCount(stopped.length)}
        tone={stopped.length > 0 ? 'bad' : undefined}
      >
        {plural(blocked, 'project')} blocked
      </Stat>
      <Stat label="Rule violations" value={formatCount(errors)} tone={errors > 0 ? 'bad' : undefined}>
        and {plural(warnings, 'warning')}
      </Stat>
      <Stat
        label="Stale buses"
        value={checked === 0 ? '–' : stale.length}
        tone={stale.length > 0 ? 'warn' : undefined}
      >
        {stale.length > 0
          ? listOf(stale, 2)
          : checked === 0
            ? 'No bus is checked for freshness'
            : `of ${checked} checked`}
      </Stat>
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
