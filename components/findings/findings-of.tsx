import type { ReactNode } from 'react';
import { useFindings } from '../api/queries';
import { Loaded } from '../ui/loaded';
import { findingsHref } from '../url/search-params';
import { FindingsCard } from './findings-card';

/** The open findings of one project or one bus. */
export function FindingsOf(subject: { project_id: string } | { bus: string }): ReactNode {
  return (
    <Loaded query={useFindings(subject)} what="the findings">
      {({ findings }) => <FindingsCard findings={findings} href={findingsHref(subject)} />}
    </Loaded>
  );
}
