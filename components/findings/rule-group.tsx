import { plural } from '@/lib/base/text/words';
import type { Finding } from '@/lib/model/shapes/findings';
import { FileText } from 'lucide-react';
import type { ReactNode } from 'react';
import { ProvenanceLink } from '../provenance/provenance-link';
import { Card } from '../ui/card';
import { Code } from '../ui/code';
import { CappedRows, Disclosure, InlineList } from '../ui/disclosure';
import { BusLink, ProjectLink, RunLink } from '../ui/entity-links';
import { formatExact } from '../ui/format';
import { Badge } from '../ui/status';
import { Breakable, Muted, Text } from '../ui/text';
import { Ago } from '../ui/time';
import { FindingSignal, Fix } from './finding-parts';
import { findingKey } from './select-findings';

const LINKED_ITEMS = 5;

function Sightings({ finding }: { finding: Finding }): ReactNode {
  const { count, first_seen, last_seen, runs } = finding;
  return (
    <div className="text-muted user-text text-xs/5 lg:text-right">
      {last_seen && (
        <p>
          Last seen <Ago time={last_seen} />
        </p>
      )}
      {first_seen && count > 1 && (
        <p>
          {plural(count, runs.length > 0 ? 'run' : 'time')}, first <Ago time={first_seen} />
        </p>
      )}
    </div>
  );
}

function FindingRow({ finding, withFix }: { finding: Finding; withFix: boolean }): ReactNode {
  const { project_id, bus, message, fix, runs, waived_by, waived_until, enforced, file, line } = finding;
  // The message already states the first example.
  const examples = finding.examples.slice(1);
  return (
    <li className="grid items-start gap-x-3 gap-y-1 lg:grid-cols-[5.5rem_minmax(0,1fr)_12rem]">
      <FindingSignal finding={finding} />
      <div className="user-text space-y-1">
        <p className="flex flex-wrap items-center gap-x-2 font-medium empty:hidden">
          {project_id && <ProjectLink quiet id={project_id} />}
          {project_id && bus && <Muted>on</Muted>}
          {bus && <BusLink quiet bus={bus} />}
          {waived_by && (
            <Badge>
              Waived by <Text>{waived_by}</Text>
              {waived_until && ` until ${formatExact(waived_until)}`}
            </Badge>
          )}
          {!enforced && <Badge>Before enforce_from, so it does not count</Badge>}
        </p>
        <p>
          <Breakable>{message}</Breakable>
        </p>
        {withFix && <Fix>{fix}</Fix>}
        {finding.items?.slice(0, LINKED_ITEMS).map((name) => (
          <ProvenanceLink key={name} name={name} />
        ))}
        {file && (
          <p className="text-muted flex gap-1.5">
            <FileText role="img" aria-label="Where" className="mt-0.75 size-3.5 shrink-0" />
            <span className="user-text">
              <Code>{line ? `${file}:${line}` : file}</Code>
            </span>
          </p>
        )}
        {runs.length > 0 && (
          <p className="text-muted text-xs/5">
            Seen in{' '}
            <InlineList items={runs} most={2}>
              {(run) => <RunLink run={run} />}
            </InlineList>
            {finding.count > runs.length && ` (the newest ${runs.length})`}
          </p>
        )}
        {examples.length > 0 && (
          <Disclosure summary={`Also seen: ${plural(examples.length, 'other case')}`}>
            <ul className="text-muted space-y-1 pl-4.5">
              {examples.map((example) => (
                <li key={example}>
                  <Text>{example}</Text>
                </li>
              ))}
            </ul>
          </Disclosure>
        )}
      </div>
      <Sightings finding={finding} />
    </li>
  );
}

/** The findings of one rule. */
export function RuleGroup({ findings }: { findings: Finding[] }): ReactNode {
  const [first] = findings;
  if (!first) return null;
  const sharesFix = findings.length > 1 && findings.every(({ fix }) => fix === first.fix);
  return (
    <Card
      title={first.title}
      count={findings.length}
      aside={
        <>
          {first.invariant && `Invariant ${first.invariant} · `}
          <Code>{first.rule}</Code>
        </>
      }
    >
      {sharesFix && (
        <div className="bg-page border-b px-4 py-2">
          <Fix>{first.fix}</Fix>
        </div>
      )}
      <CappedRows items={findings} most={10} keyOf={findingKey}>
        {(finding) => <FindingRow finding={finding} withFix={!sharesFix} />}
      </CappedRows>
    </Card>
  );
}
