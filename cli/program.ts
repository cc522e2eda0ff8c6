import { Option, type Command } from 'commander';
import { CHECK_FORMATS, OWN_PROJECT, SNAPSHOT_FORMATS, STATUSES } from '../lib/vocabulary';
import { listening, remote, repeated, reporting, runs, withJson } from './define';

const SENT = 'also send the records and their evidence to this server';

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
    remote(reporting(command('scan', 'read the registry and what is new in the sources')), SENT),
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
      .addOption(new Option('--format <format>', 'the form of the report').choices(CHECK_FORMATS))
      .option(
        '--base <snapshot>',
        'also fail on changes since this snapshot (a file, an id or a date) that no new ADR covers',
      )
      .option('--strict', 'count warnings too')
      .option('--all', 'list resolved findings too'),
    async () => (await import('./commands/check')).checkPortfolio,
  );
  runs(
    reporting(command('runs', 'list runs, newest first'))
      .option('--project <id>', 'of this project')
      .option('--job <name>', 'of this job')
      .option('--run-id <id>', 'with this run id')
      .option('--status <status>', `${STATUSES.join(', ')}; failed means error and aborted`)
      .option('--bus <bus>', 'that read or wrote this bus')
      .option('--limit <count>', 'how many to list', '50')
      .option('--cursor <cursor>', "the previous page's next_cursor"),
    async () => (await import('./commands/runs')).runs,
  );
  runs(
    reporting(command('projects', 'list the registry')),
    async () => (await import('./commands/projects')).projects,
  );

  runs(
    reporting(command('triage', 'list the incidents, worst first')),
    async () => (await import('./commands/triage')).triageIncidents,
  );
  runs(
    reporting(command('impact', 'list the projects upstream and downstream')).argument(
      '<id>',
      'a project or a bus',
    ),
    async () => (await import('./commands/impact')).impact,
  );
  runs(
    reporting(
      command('bottlenecks', 'list the buses, most congested first, and the critical path'),
      'the window (default: 7d)',
    ),
    async () => (await import('./commands/bottlenecks')).bottlenecks,
  );
  runs(
    reporting(command('snapshot', 'print or publish the topology'))
      .addOption(
        new Option('--format <format>', "the form; by default the --out file's, else json").choices(
          SNAPSHOT_FORMATS,
        ),
      )
      .option('--out <file>', 'write it to this file')
      .option('--of <snapshot>', 'an earlier one, by its id or a date')
      .option('--list', 'list the changes of topology instead')
      .option('--publish <folder>', 'publish every form there, with a manifest and a run record')
      .option('--project <id>', `the project that publishes (default: ${OWN_PROJECT})`),
    async () => (await import('./commands/snapshot')).snapshot,
  );
  runs(
    reporting(command('diff', 'list what changed between two snapshots, and who is affected'))
      .argument('<old>', "a snapshot's file, its id, or a date")
      .argument('[new]', 'likewise (default: now)')
      .addOption(
        new Option('--format <format>', 'the form of the report').choices(['text', 'json', 'markdown']),
      ),
    async () => (await import('./commands/diff')).diff,
  );

  runs(
    withJson(
      command('init', 'find the run records below the folder, and write a first configuration and registry'),
    ).option('--manifest', 'write a product-manifest.yaml for the project in the folder instead'),
    async () => (await import('./commands/init')).initPortfolio,
  );
  runs(
    remote(command('run', 'run a command, and write its record and manifest whatever happens'), SENT)
      .usage('--project <id> [options] -- <command...>')
      .argument('<command...>', 'the command and its arguments')
      .requiredOption('--project <id>', 'the project that it belongs to')
      .option('--job <name>', "the job (default: the project's id)")
      .option('--run-id <id>', 'the run id (default: the time and a random part)')
      .option('--read <bus:path>', 'a file that it reads; may be repeated', repeated)
      .option('--write <bus:path>', 'a file, folder or glob that it writes; may be repeated', repeated),
    async () => (await import('./commands/run')).run,
  );
}
