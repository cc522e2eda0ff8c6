export function plural(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString('en-US')} ${count === 1 ? one : many}`;
}

/** From 0 to 1. Only a rate without a failure is 100%, and only one without a success is 0%. */
export function formatRate(rate: number): string {
  const percent = Math.round(100 * rate);
  return `${rate > 0 && rate < 1 ? Math.min(99, Math.max(1, percent)) : percent}%`;
}

/** A schedule's words, with its time zone unless that is UTC. */
export function withZone(words: string, timezone: string): string {
  return timezone === 'UTC' ? words : `${words} (${timezone})`;
}

export function shorten(text: string, length: number): string {
  return text.length <= length ? text : `${text.slice(0, length - 1).replace(/[\uD800-\uDBFF]$/, '')}…`;
}

/** "a", "a and b", "a, b and 3 more". */
export function listOf(words: readonly string[], most = 5): string {
  const shown = words.length > most ? [...words.slice(0, most), `${words.length - most} more`] : words;
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}`;
}

/** `Run ID`, `runId` and `run_id` are one name. */
export function foldName(name: string): string {
  return name.toLowerCase().replace(/[\s_-]+/g, '');
}

/** A word from a fixed list, without what typing adds: full-width letters and a full stop. */
export function keyword(word: string): string {
  return word
    .normalize('NFKC')
    .trim()
    .replace(/(?<=[^.])\.$/, '');
}

/** Nobody can tell whether the mark in `1.500` or `1,500` stands before decimals or thousands. */
export function isAmbiguousNumber(digits: string): boolean {
  return /^[1-9]\d{0,2}[.,]\d{3}$/.test(digits);
}

export function splitList(cell: string): string[] {
  return cell
    .split(/[|\n]/)
    .map((part) => part.trim())
    .filter(Boolean);
}

export function capitalise(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** `project / job`, or one name if the job is named as its project or the project is `within`. */
export function jobLabel(
  { project_id, job }: { project_id: string; job: string },
  within?: string | null,
): string {
  return job === project_id || project_id === within ? job : `${project_id} / ${job}`;
}

export function uncapitalise(text: string): string {
  return text.charAt(0).toLowerCase() + text.slice(1);
}

/** Whether listing the jobs says more than listing the projects. A project's only job often has the project's name. */
export function addsToProjects(
  jobs: readonly { project_id: string; job: string }[],
  projects: readonly string[],
): boolean {
  const listed = new Set(projects);
  return jobs.some(({ project_id, job }) => job !== project_id || !listed.has(job));
}
