import type { Command } from 'commander';

/** The parsed flags of a command and of those above it. Each command checks its own with zod. */
export type Flags = { dir?: string; json?: boolean } & Record<string, unknown>;

/** Returns the exit code, or nothing for 0. */
export type Action = (flags: Flags, ...args: string[]) => Promise<number | void>;

/** A command's code loads only when it runs, which keeps `--help` and `--version` quick. */
export function runs(command: Command, load: () => Promise<Action>): Command {
  return command.action(async () => {
    const action = await load();
    process.exitCode = (await action(command.optsWithGlobals(), ...command.args)) ?? 0;
  });
}

export function withJson(command: Command): Command {
  return command.option('--json', 'print JSON');
}

export function reporting(command: Command, since?: string): Command {
  return withJson(command)
    .option('--at <time>', 'take this time as the present')
    .option('--since <time>', `a time, or a span such as 24h or 7d${since ? `: ${since}` : ''}`);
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
