import type { Queries } from '../../db/store';
import { linkTo } from '../alerts/event';
import { enqueue, targetsFor } from '../alerts/outbox';
import { raiseRevision } from '../meta';
import type { Portfolio } from '../portfolio/portfolio';
import { noteHeldChange } from '../products/held';
import { pathSegment } from '../text/path-segment';
import { appendAudit, type Attempt } from './audit';

/** Adds it to the trail and, if the state changed, to the outbox in the same write. */
export async function recordAttempt(
  q: Queries,
  portfolio: Portfolio,
  attempt: Attempt,
  owner: string | null,
): Promise<void> {
  await appendAudit(q, attempt);
  if (attempt.outcome !== 'made') return void (await raiseRevision(q));
  await noteHeldChange(q);
  const { project: project_id, from, to, actor, reason, at } = attempt;
  const owners = owner === null ? [] : [owner];
  await enqueue(
    q,
    {
      type: 'lifecycle.changed',
      title: `${project_id} is now ${to}`,
      lines: [`${actor} moved it from ${from}: ${reason}`],
      url: linkTo(portfolio, `/projects/${pathSegment(project_id)}`),
      owners,
      data: { project_id, from, to, actor, reason },
    },
    targetsFor(portfolio, owners),
    at,
  );
}
