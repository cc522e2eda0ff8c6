import { Option, type Command } from 'commander';
import { STATUSES } from '../lib/vocabulary';
import { listening, reporting, runs, withJson } from './define';

export function addCommands(program: Command): void {
  const command = (name: string, description: string): Command =>
    program.command(name).description(description);

  runs(
    listening(command('demo', 'serve a sample portfolio from a scratch folder')),
    async () => (await import('./commands/demo')).demo,
  );
  runs(
    listening(command('serve', 'serve the dashboard and the API, and follow the files as they change')),
    async () => (await import('./commands/serve')).serve,
  );

  runs(
    reporting(command('scan', 'read the registry and what is new in the sources')),
    async () => (await import('./commands/scan')).scanSources,
  );
  runs(
    reporting(command('ingest', 'store the run records in files or folders'))
      .argument('<path...>', 'files, folders or globs; - is standard input')
      .option('--project <id>', 'the project of records that name none'),
    async () => (await import('./commands/ingest')).ingest,
  );
  runs(
    withJson(command('quarantine', 'list the records that were refused'))
      .option('--limit <count>', 'how many to list', '100')
      .option('--clear', 'forget them all'),
    async () => (await import('./commands/quarantine')).quarantine,
  );

  runs(
    reporting(
      command('check', 'scan, then report the open findings; exit 1 if one is an error'),
      'resolved findings seen in it count too',
    )
      .addOption(new Option('--format <format>', 'the form of the report').choices(['text', 'json']))
      .option('--strict', 'count warnings too')
      .option('--all', 'list resolved findings too'),
    async () => (await import('./commands/check')).checkPortfolio,
  );
  runs(
    reporting(command('runs', 'list runs, newest first'))
      .option('--project <id>', 'of this project')
      .option('--job <name>', 'of this job')
      .option('--run-id <id>', 'with this run id')
      .option('--status <status>', STATUSES.join(', '))
      .option('--bus <bus>', 'that read or wrote this bus')
      .option('--limit <count>', 'how many to list', '50')
      .option('--cursor <cursor>', "the previous page's next_cursor"),
    async () => (await import('./commands/runs')).runs,
  );
  runs(
    reporting(command('projects', 'list the registry')),
    async () => (await import('./commands/projects')).projects,
  );
}
