import { findInsights } from '../analytics/insights';
import { findContractFaults } from '../contracts/scan-contracts';
import { findFaultyEntries } from '../evidence/faulty-entries';
import { judgePolicies } from '../policies/judge';
import type { PortfolioFacts } from '../rules/rule';
import type { View } from '../runs/run-sql';
import type { Topology } from '../topology/edges';

/** Fetches all that the rules will ask about the portfolio as a whole. */
export async function gatherPortfolioFacts(view: View, topology: Topology): Promise<PortfolioFacts> {
  const { portfolio, now } = view;
  const { edges, lastRuns } = topology;
  return {
    portfolio,
    now,
    edges,
    lastRuns,
    ...(await findFaultyEntries(view)),
    contracts: await findContractFaults(view),
    policies: await judgePolicies(view, topology),
    insights: await findInsights(view, edges),
  };
}
