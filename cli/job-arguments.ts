/**
 * Puts in the `--` that a user of `run` left out, so that the job's own flags are never taken for ours. Commander
 * does that only for a program whose global options cannot follow a command.
 */
export function withJobApart(args: readonly string[]): string[] {
  let isRun = false;
  for (let at = 0; at < args.length && args[at] !== '--'; at++) {
    const word = args[at] as string;
    // Of the options that may stand here, all that do not end the program take a value.
    if (word.startsWith('-')) at += Number(!word.includes('='));
    else if (isRun) return args.toSpliced(at, 0, '--');
    else if (word === 'run') isRun = true;
    else break;
  }
  return [...args];
}
