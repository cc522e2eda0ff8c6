import { sql, type SQL } from 'drizzle-orm';
import type { Queries } from '../../db/store';

/** `run_io.role`. */
export const READ = 0;
export const WRITE = 1;

const NEVER = sql.raw(String(Number.MAX_SAFE_INTEGER));

export function role(value: number): SQL {
  return sql.raw(String(value));
}

/** The relative paths of two projects without a root never match each other. */
function mayMatch(write: string, read: string): SQL {
  return sql.raw(`(${write}.rootless = 0 or ${read}.rootless = 0 or ${write}.project = ${read}.project)`);
}

/** For each off-bus input of these runs, the projects that wrote its path last before the run began. */
export function findLastWriters(
  q: Queries,
  runs: number[],
): Promise<{ run: number; path: number; project: string }[]> {
  return q.rows(sql`
    select distinct r.run, r.path, p.name as project
    from run_io r cross join run_io w cross join projects p
    where ${q.among(sql`r.run`, runs)} and r.role = ${role(READ)} and r.bus is null
      and w.path = r.path and w.role = ${role(WRITE)} and w.run <> r.run and ${mayMatch('w', 'r')}
      and w.ts = (
        select x.ts from run_io x
        where x.path = r.path and x.role = ${role(WRITE)} and x.ts <= r.ts and x.run <> r.run and ${mayMatch('x', 'r')}
        order by x.ts desc limit 1)
      and p.id = w.project`);
}

/** The runs that read, off-bus, what these runs wrote: up to the next write that hides it from every reader. */
export async function findOffBusReaders(q: Queries, runs: number[]): Promise<number[]> {
  if (runs.length === 0) return [];
  const rows = await q.rows<{ run: number }>(sql`
    select distinct r.run
    from run_io w cross join run_io r
    where ${q.among(sql`w.run`, runs)} and w.role = ${role(WRITE)}
      and r.path = w.path and r.role = ${role(READ)} and r.bus is null and r.ts >= w.ts
      and r.ts <= coalesce((
        select x.ts from run_io x
        where x.path = w.path and x.role = ${role(WRITE)} and x.ts > w.ts
          and (x.rootless = 0 or (w.rootless = 1 and x.project = w.project))
        order by x.ts limit 1), ${NEVER})`);
  return rows.map(({ run }) => run);
}
