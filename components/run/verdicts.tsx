import { INVARIANT_TITLES } from '@/lib/base/core/vocabulary';
import type { RunDetail } from '@/lib/model/shapes/runs';
import type { ReactNode } from 'react';
import { Fix } from '../findings/finding-parts';
import { ProvenanceLink } from '../provenance/provenance-link';
import { Card, Rows } from '../ui/card';
import { Code } from '../ui/code';
import { TextLink } from '../ui/link';
import { Badge, SEVERITY_LOOKS, Signal, VERDICT_LOOKS, type Look } from '../ui/status';
import { Breakable, Muted } from '../ui/text';
import { findingsHref } from '../url/search-params';

type Violation = RunDetail['violations'][number];

function Judged({ look, children }: { look: Look; children: ReactNode }): ReactNode {
  return (
    <li className="grid items-start gap-x-3 gap-y-1 sm:grid-cols-[5.5rem_minmax(0,1fr)]">
      <Signal {...look} />
      <div className="user-text space-y-0.5">{children}</div>
    </li>
  );
}

function Broken({ violation, project }: { violation: Violation; project: string }): ReactNode {
  const { rule, message, fix, waived_by, item } = violation;
  return (
    <div className="space-y-0.5">
      <p>
        <TextLink href={findingsHref({ rule, project_id: project, view: waived_by ? 'waived' : 'open' })}>
          <Code>{rule}</Code>
        </TextLink>{' '}
        <Breakable>{message}</Breakable>{' '}
        {waived_by && (
          <Badge>
            Waived by <Breakable>{waived_by}</Breakable>
          </Badge>
        )}
      </p>
      <Fix>{fix}</Fix>
      {item !== null && <ProvenanceLink name={item} />}
    </div>
  );
}

export function Verdicts({ run }: { run: RunDetail }): ReactNode {
  const others = run.violations.filter(({ invariant }) => invariant === null);
  return (
    <>
      <Card title="Invariants">
        <Rows>
          {run.verdicts.map(({ invariant, verdict, evidence }) => {
            const violations = run.violations.filter((violation) => violation.invariant === invariant);
            const unsaid = evidence.filter(
              (line) => !violations.some(({ message }) => line.includes(message)),
            );
            return (
              <Judged key={invariant} look={VERDICT_LOOKS[verdict]}>
                <p className="font-medium">
                  <Muted>{invariant}.</Muted> {INVARIANT_TITLES[invariant]}
                </p>
                {unsaid.map((line, index) => (
                  <p key={index} className="text-muted">
                    <Breakable>{line}</Breakable>
                  </p>
                ))}
                {violations.map((violation, index) => (
                  <Broken key={index} violation={violation} project={run.project_id} />
                ))}
              </Judged>
            );
          })}
        </Rows>
      </Card>
      {others.length > 0 && (
        <Card title="Other findings" count={others.length}>
          <Rows>
            {others.map((violation, index) => (
              <Judged key={index} look={SEVERITY_LOOKS[violation.severity]}>
                <Broken violation={violation} project={run.project_id} />
              </Judged>
            ))}
          </Rows>
        </Card>
      )}
    </>
  );
}
