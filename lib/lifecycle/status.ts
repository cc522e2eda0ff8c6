import { and, eq } from 'drizzle-orm';
import { CodedError } from '../errors';
import type { Portfolio } from '../portfolio/portfolio';
import { projectSlip, type Project } from '../portfolio/project';
import type { Lifecycle } from '../shapes/lifecycle';
import { capitalise } from '../text/words';
import type { Tower } from '../tower';
import { listAudit } from './audit';
import { nextStates } from './table';

const LISTED_REFUSALS = 20;

export function findProject(portfolio: Portfolio, name: string): Project {
  const project = portfolio.projects.get(portfolio.projectId(name));
  if (project) return project;
  const slip = projectSlip(name, portfolio.rows);
  throw new CodedError(
    'not-found',
    slip ? capitalise(slip) : `No project in the registry is named "${name}".`,
  );
}

export async function getLifecycle(tower: Tower, name: string): Promise<Lifecycle> {
  const { portfolio } = tower;
  const q = tower.store.read;
  const { project_id, aliases, lifecycle: state, stated_lifecycle } = findProject(portfolio, name);
  const own = q.among(
    q.t.audit.project,
    [project_id, ...aliases].filter((one) => portfolio.projectId(one) === project_id),
  );
  const made = await listAudit(q, and(own, eq(q.t.audit.outcome, 'made')));
  return {
    state,
    history: made.map(({ from, to, actor, reason, ts }) => ({ from, to, actor, reason, ts })),
    project_id,
    basis: made.length > 0 ? 'history' : stated_lifecycle === null ? 'default' : 'registry',
    deployable: portfolio.config.lifecycle.deployable.some((one) => one === state),
    refused: (await listAudit(q, and(own, eq(q.t.audit.outcome, 'refused')), LISTED_REFUSALS)).reverse(),
    next: nextStates(portfolio.config, state),
  };
}
