import { indexBy } from '../../base/core/collections';
import { findFailedDescendants, type Child } from '../../store/history/children';
import { findRecovery } from '../../store/history/recovery';
import type { RunRow } from '../../store/history/run-sql';
import { errorLine } from '../../store/history/to-run';
import type { View } from '../../store/tower/view';

/** The failed and lost runs below some parent runs. */
export class Families {
  private constructor(
    private readonly view: View,
    private readonly children: Map<number, Child[]>,
  ) {}

  static async load(view: View, parents: readonly RunRow[]): Promise<Families> {
    return new Families(view, await findFailedDescendants(view, parents));
  }

  /**
   * The child that the run failed because of, then that child's, down to the deepest. Of several, the one that ended
   * first, but before all others one that `isOpen`. A child that was retried with success within its parent is none.
   */
  async culprits(parent: RunRow, isOpen: (row: RunRow) => boolean = () => true): Promise<Child[]> {
    const chain: Child[] = [];
    const seen = new Set([parent.id]);
    for (let row: RunRow | null = parent; row;) {
      const culprit = await this.culprit(row, isOpen, seen);
      if (culprit) chain.push(culprit);
      row = culprit?.row ?? null;
      if (row) seen.add(row.id);
    }
    return chain;
  }

  /** The children that were aborted or lost, as an orchestrator's are when it gives up. */
  casualties(parent: RunRow): RunRow[] {
    return (this.children.get(parent.id) ?? []).flatMap(({ row }) => (row.status === 'error' ? [] : row));
  }

  private async culprit(
    parent: RunRow,
    isOpen: (row: RunRow) => boolean,
    seen: Set<number>,
  ): Promise<Child | null> {
    const rank = ({ row }: Child): number => Number(!isOpen(row)) * 2 + Number(row.status !== 'error');
    // Of a job's attempts within the parent, only the last can have made it fail.
    const lastAttempts = indexBy(this.children.get(parent.id) ?? [], ({ row }) => row.jobKey);
    const candidates = [...lastAttempts.values()]
      .filter(
        ({ row, run }) =>
          !seen.has(row.id) && (row.status === 'error' || (row.status === 'aborted' && errorLine(run))),
      )
      .sort((a, b) => rank(a) - rank(b) || (a.row.tsEnd ?? a.row.ts) - (b.row.tsEnd ?? b.row.ts));
    for (const child of candidates) {
      const retry = await findRecovery(this.view, child.row);
      if (!retry || retry.ts >= (parent.tsEnd ?? parent.lastSeen ?? parent.ts)) return child;
    }
    return null;
  }
}
