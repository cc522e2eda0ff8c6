import { listOf, plural } from '../../lib/base/text/words';
import { jobGoneQuiet } from '../../lib/model/rules/each/job-gone-quiet';
import type { Finding } from '../../lib/model/shapes/findings';
import type { CheckResult } from '../../lib/service/check/check';
import { paint, printable } from './text';

export function checkAsText(
  { findings, blocking, scanned, isEmpty, passed }: CheckResult,
  fromHere: (file: string) => string,
): string {
  if (isEmpty && scanned.newly_rejected === 0) return 'Nothing was checked.';
  const open = findings.filter(({ state, enforced }) => state === 'open' && enforced);
  const count = (severity: string): number =>
    open.filter((finding) => finding.severity === severity && !finding.waived_by).length;
  const waived = open.filter(({ waived_by }) => waived_by).length;
  const resolved = blocking.filter(({ state }) => state === 'resolved').length;
  const totals = [
    plural(count('error'), 'error'),
    plural(count('warning'), 'warning'),
    waived > 0 && `${waived} waived`,
    resolved > 0 && `${resolved} resolved but seen in the period`,
    scanned.newly_rejected > 0 && `${plural(scanned.newly_rejected, 'record')} refused`,
  ];
  const verdict = passed ? paint('green', 'Passed') : paint('red', 'Failed');
  return [
    ...findings.map((finding) => describe({ ...finding, file: finding.file && fromHere(finding.file) })),
    `${verdict}: ${totals.filter(Boolean).join(', ')}.`,
  ].join('\n\n');
}

function describe(finding: Finding): string {
  const {
    rule,
    severity,
    state,
    project_id,
    bus,
    file,
    line,
    waived_by,
    waived_until,
    enforced,
    count,
    run_ids,
  } = finding;
  const label = waived_by
    ? 'waived'
    : state === 'resolved'
      ? 'resolved'
      : enforced
        ? severity
        : 'not enforced';
  const style = label === 'error' ? 'red' : label === 'warning' ? 'yellow' : 'dim';
  const subject = [project_id, bus].filter(Boolean).join(' on ');
  // Each quiet job has a line of its own to paste.
  const others = rule === jobGoneQuiet.id ? finding.examples.slice(1) : [];
  const unlisted = count - 1 - others.length;
  const lines = [
    file && `at   ${file}${line ? `:${line}` : ''}`,
    `seen ${finding.message}`,
    ...others.map((example) => `seen ${example}`),
    run_ids.length > 0 &&
      `runs ${listOf(count > 3 ? [...run_ids.slice(0, 3), `${count - 3} more`] : run_ids)}`,
    run_ids.length === 0 && unlisted > 0 && `     and ${unlisted} more like it`,
    waived_by
      ? `by   ${waived_by}${waived_until ? `, until ${waived_until.slice(0, 10)}` : ''}`
      : `fix  ${finding.fix}`,
  ].flatMap((text) => (text ? [`  ${paint('dim', text.slice(0, 4))}${printable(text.slice(4))}`] : []));
  return [`${paint(style, label)} ${paint('bold', rule)}  ${printable(subject)}`.trimEnd(), ...lines].join(
    '\n',
  );
}
