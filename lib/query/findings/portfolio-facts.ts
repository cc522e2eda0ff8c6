import { DAY } from '../../base/time/format';
import { UNFINISHED_DAYS } from '../../model/rules/each/unfinished-run';
import type { PortfolioFacts } from '../../model/rules/facts';
import { findUnfinishedRuns } from '../../store/history/failing-jobs';
import type { View } from '../../store/tower/view';
import { findInsights } from '../analytics/insights';
import { findContractViolations } from '../contracts/contract-violations';
import type { Topology } from '../topology/edges';
import { findFaultyEntries } from './faulty-entries';
import { judgePolicies } from './judge-policies';
import { findQuietJobs } from './quiet-jobs';

/** Loads everything that the rules need to judge the portfolio as a whole. */
export async function gatherPortfolioFacts(view: View, topology: Topology): Promise<PortfolioFacts> {
  const { portfolio, now } = view;
  const { edges, lastRuns } = topology;
  return {
    portfolio,
    now,
    edges,
    lastRuns,
    ...(await findFaultyEntries(view)),
    unfinishedRuns: await findUnfinishedRuns(view, now - UNFINISHED_DAYS * DAY),
    quietJobs: await findQuietJobs(view, lastRuns),
    contracts: await findContractViolations(view),
    policies: await judgePolicies(view, topology),
    insights: await findInsights(view, edges),
  };
}
