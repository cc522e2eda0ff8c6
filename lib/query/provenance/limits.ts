/** What one answer may cost. An answer that reaches a limit says that it is incomplete. */
export interface Limits {
  /** The runs that one walk follows. An answer takes up to three walks. */
  runs: number;
  /** The links between versions and their readers that one walk follows. */
  links: number;
  /** The newest reads, and the newest writes, of one item. */
  history: number;
  /** The newest paths inside one folder. */
  files: number;
}

export const LIMITS: Limits = { runs: 2000, links: 200_000, history: 10_000, files: 2000 };
