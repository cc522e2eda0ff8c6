// Patterns come from records too, so they are matched without a regular expression, which could backtrack for minutes.

/** `*` stands for any text and `?` for one character. Nothing else is special, not even a slash. */
export function matchesWildcards(pattern: string, text: string): boolean {
  if (!/[*?]/.test(pattern)) return pattern === text;
  return matchesSequence([...pattern], [...text], '*', (wanted, char) => wanted === '?' || wanted === char);
}

/** Wildcards within each segment, and `**` for any segments. It also takes what lies inside a matching folder. */
export function globMatcher(glob: string): (path: string) => boolean {
  const segments = [...glob.split('/'), '**'];
  const start = /^[^*?]*/.exec(glob)?.[0] ?? '';
  return (path) =>
    path.startsWith(start) && matchesSequence(segments, path.split('/'), '**', matchesWildcards);
}

function matchesSequence(
  pattern: readonly string[],
  parts: readonly string[],
  star: string,
  matches: (wanted: string, part: string) => boolean,
): boolean {
  let [at, lastStar, resumeAt] = [0, -1, 0];
  for (let next = 0; next < parts.length;) {
    const wanted = pattern[at];
    if (wanted === star) [lastStar, resumeAt] = [at++, next];
    else if (wanted !== undefined && matches(wanted, parts[next] ?? '')) [at, next] = [at + 1, next + 1];
    else if (lastStar >= 0) [at, next] = [lastStar + 1, ++resumeAt];
    else return false;
  }
  return pattern.slice(at).every((wanted) => wanted === star);
}
