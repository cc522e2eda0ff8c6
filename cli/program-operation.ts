import { Option, type Command } from 'commander';
import { SCOPES } from '../lib/vocabulary';
import { runs, withJson } from './define';

/** The commands for running a server: access, alerts and upkeep. */
export function addOperationCommands(program: Command): void {
  const under = (parent: Command, name: string, description: string): Command =>
    withJson(parent.command(name).description(description));

  const token = program.command('token').description('manage access to the server');
  const tokens = () => import('./commands/token');
  runs(
    under(token, 'create', 'make a token and print it once')
      .addOption(new Option('--scope <scope>', 'what it may do').choices(SCOPES).makeOptionMandatory())
      .option('--project <id>', 'for ingest: the only project that it may send records for')
      .option('--name <name>', 'who or what it is for'),
    async () => (await tokens()).create,
  );
  runs(under(token, 'list', 'list the tokens'), async () => (await tokens()).list);
  runs(
    under(token, 'revoke', 'end a token, at once').argument('<id>', 'its id, or the token itself'),
    async () => (await tokens()).revoke,
  );
  runs(
    token.command('clear').description('delete every token, to go back to loopback without any'),
    async () => (await tokens()).clear,
  );

  const alerts = program.command('alerts').description('test, list and send alerts');
  const alerting = () => import('./commands/alerts');
  runs(
    under(alerts, 'test', 'send a test alert').argument('[target]', 'to this target alone'),
    async () => (await alerting()).test,
  );
  runs(
    under(alerts, 'list', 'list the outbox, newest first').option(
      '--limit <count>',
      'how many to list',
      '50',
    ),
    async () => (await alerting()).list,
  );
  runs(
    under(alerts, 'send', 'queue and deliver what is due, as a server does by itself').option(
      '--retry',
      'also try refused and waiting messages now',
    ),
    async () => (await alerting()).sendDue,
  );

  const upkeep = () => import('./commands/upkeep');
  runs(
    under(program, 'backup', 'copy the store into one file, also while it is served').argument(
      '<file>',
      'the file to write',
    ),
    async () => (await upkeep()).backup,
  );
  runs(
    under(program, 'restore', 'replace what the store holds with a backup').argument('<file>', 'the backup'),
    async () => (await upkeep()).restore,
  );
  runs(
    under(
      program,
      'copy-store',
      'copy a SQLite store into the empty PostgreSQL database of BUSMATRIX_DATABASE_URL',
    ).argument('[file]', "the SQLite file (default: this folder's)"),
    async () => (await upkeep()).copyStore,
  );
  runs(
    under(program, 'prune', 'remove old runs, apart from those that answers still rest on')
      .option('--older-than <span>', 'such as 90d (default: retention in busmatrix.yaml)')
      .option('--at <time>', 'take this time as the present')
      .option('--dry-run', 'only count them'),
    async () => (await upkeep()).prune,
  );
  runs(
    under(program, 'rebuild', 'derive everything again from the records'),
    async () => (await upkeep()).rebuild,
  );
}
