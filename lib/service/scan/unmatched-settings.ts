import { desc, eq } from 'drizzle-orm';
import type { Queries } from '../../../db/store';
import { groupBy, isPresent, unique } from '../../base/core/collections';
import { listFiles, statOrNull, type Pattern } from '../../base/files/patterns';
import { caseSensitiveTypoNotice, typoOf } from '../../base/text/nearest';
import { projectTypo } from '../../model/declarations/project';
import { busTypo, type Portfolio } from '../../model/portfolio/portfolio';
import { findName, namesOf } from '../../store/rows/names';

const RECENT_PATHS = 500;

/**
 * Notices on settings that name nothing in the declarations, in the stored runs or on disk. A likely typo of a declared
 * name is left out, because it gets a notice when the configuration is read.
 */
export async function unmatchedSettingNotices(q: Queries, portfolio: Portfolio): Promise<string[]> {
  return unique([
    ...(await unknownNames(q, portfolio)),
    ...(await unknownJobs(q, portfolio)),
    ...unknownOwners(portfolio),
    ...(await unmatchedPaths(q, portfolio)),
  ]);
}

async function unknownNames(q: Queries, portfolio: Portfolio): Promise<string[]> {
  const { config } = portfolio;
  const settings: (readonly [string, Partial<Record<'project' | 'bus' | 'job', string | undefined>>])[] = [
    ...config.mutes.map((mute) => ['A mute', mute] as const),
    ...config.exceptions.flatMap((exception) =>
      [exception, { project: exception.other_project }].map((names) => ['An exception', names] as const),
    ),
    ...Object.keys(config.enforce_from)
      .filter((project) => project !== '*')
      .map((project) => ['A date in enforce_from', { project }] as const),
  ];
  const notices: string[] = [];
  for (const [setting, { project, bus, job }] of settings) {
    const report = (problem: string): void => void notices.push(`${setting} has no effect: ${problem}`);
    if (bus !== undefined && !busTypo(bus, portfolio) && !(await isKnownBus(q, portfolio, bus)))
      report(`no bus is named "${bus}".`);
    if (project === undefined) continue;
    const id = portfolio.projectId(project);
    const key = await findName(q, 'projects', id);
    const unknown = key === null && unknownProject(project, portfolio);
    if (unknown) report(unknown);
    if (key === null || job === undefined || (await findName(q, 'jobs', job, key)) !== null) continue;
    const typo = caseSensitiveTypoNotice(`job of ${id}`, job, await jobNames(q, key));
    report(typo ?? `no job of ${id} named "${job}" has run.`);
  }
  return notices;
}

async function unknownJobs(q: Queries, portfolio: Portfolio): Promise<string[]> {
  const problems: (string | null)[] = [];
  for (const [project, entries] of groupBy(portfolio.jobs.all, (entry) => entry.project)) {
    const key = await findName(q, 'projects', project);
    if (key === null) {
      problems.push(unknownProject(project, portfolio));
      continue;
    }
    const names = await jobNames(q, key);
    const unclaimed = names.filter((name) => !portfolio.jobs.find(project, name));
    for (const { job, matches, schedule } of entries) {
      if (matches.length > 0 || names.includes(job)) continue;
      const typo = caseSensitiveTypoNotice(`job of ${project}`, job, unclaimed);
      // A scheduled job that has never run is already an incident.
      problems.push(typo ?? (schedule ? null : `no job of ${project} named "${job}" has run.`));
    }
  }
  return problems.filter(isPresent).map((problem) => `An entry under jobs matches no run: ${problem}`);
}

/** For a project that has no run. */
function unknownProject(written: string, portfolio: Portfolio): string | null {
  return portfolio.declarationOf(portfolio.projectId(written)) || projectTypo(written, portfolio.rows)
    ? null
    : `no project in the registry or in any run is named "${written}".`;
}

async function jobNames({ db, t }: Queries, project: number): Promise<string[]> {
  const jobs = await db.select({ name: t.jobs.name }).from(t.jobs).where(eq(t.jobs.scope, project));
  return jobs.map(({ name }) => name);
}

async function isKnownBus(q: Queries, portfolio: Portfolio, written: string): Promise<boolean> {
  const bus = portfolio.busName(written);
  return (
    portfolio.namesBus(bus) ||
    portfolio.rows.some(
      ({ reads_buses, writes_buses }) => reads_buses?.includes(bus) || writes_buses?.includes(bus),
    ) ||
    (await findName(q, 'buses', bus)) !== null
  );
}

function unknownOwners({ config, rows }: Portfolio): string[] {
  const known = unique(rows.flatMap(({ owner }) => owner?.toLowerCase() ?? []));
  return config.alerts.targets.flatMap(({ name, owners }) =>
    owners
      .filter((owner) => !known.includes(owner.toLowerCase()) && !typoOf(owner, known))
      .map((owner) => `The alert target ${name} gets nothing for "${owner}": no project has that owner.`),
  );
}

/** A bus may lie on another machine, so a pattern that recent runs match needs no file here. */
async function unmatchedPaths(q: Queries, { buses, layout }: Portfolio): Promise<string[]> {
  const notices: string[] = [];
  for (const [bus, { paths }] of buses) {
    const doubtful = paths.filter((written) => !isWholeFolder(layout.localPattern(written)));
    if (doubtful.length === 0) continue;
    const recent = (await recentPaths(q, bus)).map((key) => layout.fromKey(key));
    // A name cannot be looked for. It is in doubt only if the bus's runs give names that no pattern of the bus holds.
    const names = recent.filter(({ isName }) => isName);
    const missesNames = names.length > 0 && names.every((name) => layout.busOf(name) !== bus);
    for (const written of doubtful.filter((pattern) => !recent.some(layout.matcher(pattern)))) {
      const pattern = layout.localPattern(written);
      if (pattern ? listFiles(pattern, '**').length === 0 : missesNames)
        notices.push(
          `The paths of ${bus} include ${written}, which matches no file and nothing that its recent runs name.`,
        );
    }
  }
  return notices;
}

/** Such a pattern holds whatever is written there later, and needs no listing. */
function isWholeFolder(pattern: Pattern | null): boolean {
  return pattern !== null && /^[*/]*$/.test(pattern.glob) && statOrNull(pattern.base) !== null;
}

async function recentPaths(q: Queries, bus: string): Promise<string[]> {
  const { runIo } = q.t;
  const key = await findName(q, 'buses', bus);
  if (key === null) return [];
  const rows = await q.db
    .select({ path: runIo.path })
    .from(runIo)
    .where(eq(runIo.bus, key))
    .orderBy(desc(runIo.ts))
    .limit(RECENT_PATHS);
  const ids = unique(rows.flatMap(({ path }) => path ?? []));
  return ids.length === 0 ? [] : ids.map(await namesOf(q, 'paths', ids));
}
