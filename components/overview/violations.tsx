import type { ReactNode } from 'react';
import type { Incident } from '@/lib/shapes/triage';
import { Card, CardNote, Rows } from '../ui/card';
import { Capped } from '../ui/disclosure';
import { TextLink } from '../ui/link';
import { Signal } from '../ui/status';
import { Muted, Name, Text } from '../ui/text';
import { Ago } from '../ui/time';
import { findingsHref } from '../url/search-params';
import { isViolation, TROUBLE_LOOKS, troubleHref } from './trouble';

function ViolationRow({ incident }: { incident: Incident }): ReactNode {
  const { project_id, bus, rule, summary, since } = incident;
  return (
    <li className="grid grid-cols-[minmax(0,1fr)_auto] items-start gap-x-3 gap-y-0.5 @md:grid-cols-[4.75rem_minmax(0,1fr)_auto]">
      <span className="@max-md:col-span-2">
        <Signal {...TROUBLE_LOOKS.violation} />
      </span>
      <TextLink quiet href={troubleHref(incident)} className="user-text">
        <span className="font-medium">
          <Name>{project_id ?? bus ?? 'The registry'}</Name>
        </span>
        <Muted> · {rule}</Muted>
        <span className="text-muted line-clamp-3 text-xs @md:line-clamp-2">
          <Text>{summary}</Text>
        </span>
      </TextLink>
      <span className="text-muted text-xs/5">{since && <Ago time={since} />}</span>
    </li>
  );
}

export function Violations({ incidents }: { incidents: Incident[] }): ReactNode {
  const violations = incidents.filter(isViolation);
  return (
    <Card
      title="Rule violations"
      count={violations.length}
      className="@container"
      aside={<TextLink href={findingsHref()}>All findings</TextLink>}
    >
      {violations.length === 0 && <CardNote>No error-level finding needs you.</CardNote>}
      <Capped items={violations} most={5}>
        {(shown) => (
          <Rows>
            {shown.map((incident, index) => (
              <ViolationRow key={index} incident={incident} />
            ))}
          </Rows>
        )}
      </Capped>
    </Card>
  );
}
