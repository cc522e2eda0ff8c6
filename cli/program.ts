import { Option, type Command } from 'commander';
import {
  CHECK_FORMATS,
  LINEAGE_FORMATS,
  OWN_PROJECT,
  SNAPSHOT_FORMATS,
  STATUSES,
} from '../lib/base/core/vocabulary';
import { runs, under } from './define';
import { shapeHelp } from './help';
import {
  AT_PRESENT,
  formats,
  listening,
  remote,
  repeated,
  reporting,
  SINCE_WINDOW,
  withJson,
} from './options';

const SENT = 'also send the records and their evidence to this server';

/** The commands for every day: starting, storing records, and reports. */
export function addCommands(program: Command): void {
  shapeHelp(program);
  addStart(program.commandsGroup('Start:'));
  addRecords(program.commandsGroup('Run records:'));
  addReports(program.commandsGroup('Reports:'));
}

function addStart(program: Command): void {
  runs(
    listening(under(program, 'demo', 'serve a sample portfolio from a scratch folder')),
    async () => (await import('./commands/demo')).demo,
  );
  runs(
    withJson(
      under(
        program,
        'init',
        'find the run records below the folder, and write a first configuration and registry',
      )
        .summary('write a first registry from the records found')
        .option('--manifest', 'write a product-manifest.yaml for the project in the folder instead'),
    ),
    async () => (await import('./commands/init')).initPortfolio,
  );
  runs(
    listening(under(program, 'serve', 'serve the dashboard and the API, and follow the files')),
    async () => (await import('./commands/serve')).serve,
  );
}

function addRecords(program: Command): void {
  runs(
    reporting(
      remote(under(program, 'scan', 'read new records, manifests and indexes'), SENT).option(
        '--resend',
        'with --server, send all the records again, as after its restore',
      ),
    ),
    async () => (await import('./commands/scan')).scanSources,
  );
  runs(
    reporting(
      under(program, 'ingest', 'store the run records in files or folders')
        .argument('<path...>', 'files, folders or globs; - is standard input')
        .option('--project <id>', 'the project of records that name none'),
    ),
    async () => (await import('./commands/ingest')).ingest,
    'old-runs.jsonl.gz --project digests',
  );
  runs(
    remote(
      under(
        program,
        'run',
        'run a command, write its record and manifest whatever happens, and exit with its code',
      )
        .summary('run a job, and write its record and manifest')
        .usage('--project <id> [options] -- <command...>')
        .argument('<command...>', 'the command and its arguments; no shell reads them')
        .requiredOption('--project <id>', 'the project that it belongs to')
        .option('--read <bus:path>', 'a file that it reads; may be repeated', repeated)
        .option('--write <bus:path>', 'a file, folder or glob that it writes; may be repeated', repeated)
        .option('--job <name>', "the job (default: the project's id)")
        .option('--run-id <id>', 'the run id (default: the time and a random part)'),
      SENT,
    ),
    async () => (await import('./commands/run')).run,
    '--project digests --write digest_bus:out/monday.md -- ./make-digest',
  );
  runs(
    withJson(
      under(program, 'quarantine', 'list the records that were refused')
        .option('--limit <count>', 'how many to list', '100')
        .option('--clear', 'forget them all'),
    ),
    async () => (await import('./commands/quarantine')).quarantine,
  );
}

function addReports(program: Command): void {
  const at = AT_PRESENT;
  runs(
    reporting(
      under(program, 'check', 'scan, then report the open findings; exit 1 if one is an error')
        .summary('scan, then report the broken rules')
        .addOption(formats(CHECK_FORMATS))
        .option('--strict', 'count warnings too')
        .option('--all', 'list resolved findings too')
        .option('--places', 'with --json, add the file and line of each finding')
        .option(
          '--base <snapshot>',
          'also fail on changes since this snapshot (a file, an id or a date) that no new ADR covers',
        ),
      { at, since: 'also count the resolved findings seen since then' },
    ),
    async () => (await import('./commands/check')).checkPortfolio,
    '--strict --since 7d',
    '--format github',
  );
  runs(
    reporting(under(program, 'triage', 'list the incidents, worst first'), { at }),
    async () => (await import('./commands/triage')).triageIncidents,
  );
  runs(
    reporting(
      under(program, 'runs', 'list runs, newest first')
        .option('--project <id>', 'of this project')
        .option('--job <name>', 'of this job')
        .option('--run-id <id>', 'with this run id')
        .option('--status <list>', `any of ${STATUSES.join(', ')}; failed means error and aborted`)
        .option('--bus <bus>', 'that read or wrote this bus')
        .option('--limit <count>', 'how many to list', '50')
        .option('--cursor <cursor>', "the previous page's next_cursor"),
      { at, since: 'that began since then' },
    ),
    async () => (await import('./commands/runs')).runs,
    '--status failed,lost --since 24h',
  );
  runs(
    reporting(
      under(program, 'jobs', 'list the jobs, with their state and schedule').option(
        '--project <id>',
        'of this project',
      ),
      { at },
    ),
    async () => (await import('./commands/jobs')).jobs,
  );
  runs(
    reporting(under(program, 'projects', 'list the registry'), { at }),
    async () => (await import('./commands/projects')).projects,
  );
  runs(
    reporting(
      under(program, 'impact', 'list the projects and jobs upstream and downstream')
        .argument('<id>', 'a project or a bus')
        .option('--job <name>', 'list the jobs around this one job of the project'),
      { at },
    ),
    async () => (await import('./commands/impact')).impact,
  );
  runs(
    reporting(
      under(program, 'provenance', 'list what a file or an item was made from, and what was made from it')
        .summary('trace a file, and say what to redo if it was bad')
        .argument('<name>', "a path, a URL, a dataset's name or an item's id")
        .option('--project <id>', 'the project in which a relative path lies')
        .option('--bus <bus>', 'the bus on which an id lies')
        .option('--run <id>', 'only the version that this run wrote or read'),
      { at },
    ),
    async () => (await import('./commands/provenance')).provenance,
    'sales/orders.csv',
  );
  runs(
    reporting(
      under(program, 'lineage', 'list what each job reads and writes').addOption(
        formats(['text', ...LINEAGE_FORMATS]),
      ),
      { at },
    ),
    async () => (await import('./commands/lineage')).lineage,
    '--format dot > lineage.dot',
  );
  runs(
    reporting(under(program, 'bottlenecks', 'list the congested buses, and the critical path'), {
      at,
      since: SINCE_WINDOW,
    }),
    async () => (await import('./commands/bottlenecks')).bottlenecks,
  );
  runs(
    reporting(
      under(program, 'snapshot', 'print or publish the topology')
        .addOption(formats(SNAPSHOT_FORMATS, "the form; by default the --out file's, else json"))
        .option('--out <file>', 'write it to this file')
        .option('--of <snapshot>', 'an earlier one, by its id or a date')
        .option('--publish <folder>', 'publish every form there, with a manifest and a run record')
        .option('--project <id>', `the project that publishes (default: ${OWN_PROJECT})`)
        .addOption(
          new Option('--list', 'list the changes of topology instead').conflicts([
            'format',
            'out',
            'of',
            'publish',
          ]),
        ),
      { at },
    ),
    async () => (await import('./commands/snapshot')).snapshot,
    '--out topology.svg',
  );
  runs(
    reporting(
      under(program, 'diff', 'compare two snapshots, and say who is affected')
        .argument('<old>', "a snapshot's file, its id, or a date")
        .argument('[new]', 'likewise (default: now)')
        .addOption(formats(['text', 'json', 'markdown'])),
      { at },
    ),
    async () => (await import('./commands/diff')).diff,
    'old.json new.json --format markdown',
  );
}
