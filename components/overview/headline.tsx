import type { ReactNode } from 'react';
import { unique } from '@/lib/collections';
import type { Bus } from '@/lib/shapes/buses';
import type { Finding } from '@/lib/shapes/findings';
import type { Overview } from '@/lib/shapes/overview';
import { listOf, plural } from '@/lib/text/words';
import { isBlocking, standingOf } from '../findings/select-findings';
import { countFailures, countRuns, formatCount, visible } from '../ui/format';
import { TextLink } from '../ui/link';
import { Stat, Stats } from '../ui/stats';
import { runsHref, useWindow } from '../url/search-params';

interface HeadlineProps {
  overview: Overview;
  buses: Bus[];
  findings: Finding[];
}

export function Headline({ overview: { failing, runs }, buses, findings }: HeadlineProps): ReactNode {
  const [since] = useWindow();
  const downstream = unique(failing.flatMap((job) => job.downstream)).length;
  const errors = findings.filter(isBlocking).length;
  const warnings = findings.filter((one) => standingOf(one) === 'open' && one.severity === 'warning').length;
  const checked = buses.filter((bus) => bus.stale !== null).length;
  const stale = buses.filter((bus) => bus.stale).map((bus) => visible(bus.bus));
  return (
    <Stats>
      <Stat
        label="Failing jobs"
        value={formatCount(failing.length)}
        tone={failing.length > 0 ? 'bad' : undefined}
      >
        {plural(downstream, 'project')} downstream
      </Stat>
      <Stat label="Rule errors" value={formatCount(errors)} tone={errors > 0 ? 'bad' : undefined}>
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
