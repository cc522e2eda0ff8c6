import { Option, type Command } from 'commander';

// The options that several commands share.

export function withJson(command: Command): Command {
  return command.option('--json', 'print JSON');
}

/** What `--at` and `--since` do to a report. */
interface TimeEffects {
  at?: string;
  since?: string;
}

export const AT_PRESENT = 'take this time as the present';
export const SINCE_WINDOW = 'where the window begins, by default 7d ago';

/**
 * Every report takes both times, so that a script can pass the same flags to each. One that has no effect is left out
 * of the help, and `runs` remarks on it.
 */
export function reporting(command: Command, { at, since }: TimeEffects = {}): Command {
  return withJson(command)
    .addOption(new Option('--at <time>', at).hideHelp(!at))
    .addOption(new Option('--since <time>', `${since} (a time, or a span such as 24h)`).hideHelp(!since));
}

export function formats(names: readonly string[], description = 'the form of the report'): Option {
  return new Option('--format <format>', description).choices(names);
}

export function listening(command: Command): Command {
  return command
    .option('--port <port>', 'the port; 0 takes a free one', '3000')
    .option('--host <address>', 'the address to listen on', '127.0.0.1');
}

export function remote(command: Command, purpose: string): Command {
  return command
    .option('--server <url>', purpose)
    .option('--token <token>', 'for that server; BUSMATRIX_TOKEN keeps it out of the process list');
}

export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}
