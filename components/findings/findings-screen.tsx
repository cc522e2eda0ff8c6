'use client';

import type { ReactNode } from 'react';
import { useFindings } from '../api/queries';
import { useServerStatus } from '../api/server-status';
import { formatCount } from '../ui/format';
import { Loaded, PageSkeleton } from '../ui/loaded';
import { PageHeader } from '../ui/page-header';
import { Badge } from '../ui/status';
import { Tabs } from '../ui/tabs';
import { findingsHref, useFindingFilters } from '../url/search-params';
import { FindingList } from './finding-list';
import { Quarantine } from './quarantine';
import { matches, standingOf } from './select-findings';

const VIEWS = [
  ['open', 'Open'],
  ['waived', 'Waived'],
  ['resolved', 'Resolved'],
  ['quarantine', 'Quarantine'],
] as const;

export function FindingsScreen(): ReactNode {
  const [filters] = useFindingFilters();
  const { quarantined } = useServerStatus();
  // Unfiltered, because the filters' choices and the tabs' counts come from the whole list.
  const query = useFindings({ all: true, places: true });
  const matching = query.data?.findings.filter((finding) => matches(finding, filters));
  const current = filters.view;
  const tabs = VIEWS.map(([view, label]) => {
    const count =
      view === 'quarantine'
        ? quarantined
        : matching?.filter((finding) => standingOf(finding) === view).length;
    return {
      href: findingsHref({ ...filters, view, page: null }),
      label: (
        <>
          {label} <Badge>{count === undefined ? '–' : formatCount(count)}</Badge>
        </>
      ),
      current: view === current,
    };
  });
  return (
    <>
      <PageHeader title="Findings" description="Which rules are broken, where, and how to fix them" />
      <Tabs label="Findings by state" tabs={tabs} />
      {current === 'quarantine' ? (
        <Quarantine />
      ) : (
        <Loaded query={query} what="the findings" placeholder={<PageSkeleton />}>
          {({ findings }) => <FindingList findings={findings} standing={current} />}
        </Loaded>
      )}
    </>
  );
}
