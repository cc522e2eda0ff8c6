import type { Command } from 'commander';
import { ASSET_STATES, STATES } from '../lib/vocabulary';
import { remote, repeated, reporting, runs, withJson } from './define';

/** The commands for manifests, lifecycle, contracts and analytics. */
export function addGovernanceCommands(program: Command): void {
  const under = (parent: Command, name: string, description: string): Command =>
    parent.command(name).description(description);

  runs(
    withJson(under(program, 'validate', 'check product manifests, and name the line of each error')).argument(
      '<file...>',
      'the manifests',
    ),
    async () => (await import('./commands/validate')).validate,
  );

  const lifecycle = under(program, 'lifecycle', "show and change projects' lifecycle states");
  const states = () => import('./commands/lifecycle');
  const ofProject = (name: string, description: string): Command =>
    remote(reporting(under(lifecycle, name, description)), 'ask this server').argument('<id>', 'the project');
  runs(ofProject('status', 'show the state and its history'), async () => (await states()).status);
  runs(
    ofProject('promote', 'try a transition; exit 1 if a gate refuses it')
      .argument('<state>', STATES.join(', '))
      .requiredOption('--actor <name>', 'who does it')
      .requiredOption('--reason <text>', 'why')
      .option('--evidence <file>', 'SARIF, Trivy, Istanbul, LCOV or {"p99_ms": …}; may be repeated', repeated)
      .option('--from <state>', 'refuse unless this is still its state')
      .option('--sunset <date>', 'with deprecated: the date on which it will end'),
    async () => (await states()).promote,
  );
  runs(ofProject('gate', 'exit 1 unless the project may be deployed'), async () => (await states()).gate);
  runs(
    reporting(under(lifecycle, 'summary', 'count the states, and list stuck projects')),
    async () => (await states()).summary,
  );
  runs(
    withJson(under(lifecycle, 'audit', 'list every attempt')).argument('[id]', 'of this project'),
    async () => (await states()).audit,
  );
  runs(
    withJson(under(lifecycle, 'verify', 'exit 1 if the audit trail has been changed')).option(
      '--head <hash>',
      'an earlier head that must still be in it',
    ),
    async () => (await states()).verify,
  );
  runs(
    withJson(
      under(lifecycle, 'auto', 'try the automatic promotions that are due, as a server does by itself'),
    ),
    async () => (await states()).auto,
  );

  const asset = under(program, 'asset', 'register and resolve versioned contracts');
  const assets = () => import('./commands/asset');
  const resolving = (name: string, description: string): Command =>
    withJson(under(asset, name, description)).option(
      '--dim <key=value>',
      'a dimension to match; may be repeated',
      repeated,
    );
  runs(
    withJson(under(asset, 'register', 'add a version')).argument('<file>', 'the asset, in JSON or YAML'),
    async () => (await assets()).register,
  );
  runs(
    resolving('resolve', 'find the highest version in a range')
      .argument('<id>', 'the asset')
      .argument('[range]', 'such as ^1.2.0'),
    async () => (await assets()).resolve,
  );
  runs(
    resolving('compose', 'resolve all that a project needs, in dependency order')
      .argument('[id]', 'a project, or an asset')
      .argument('[range]', 'for an asset')
      .option('--project <id>', 'the project'),
    async () => (await assets()).compose,
  );
  runs(
    resolving('test', 'compose every project in every configured dimension'),
    async () => (await assets()).test,
  );
  runs(
    withJson(under(asset, 'list', 'list the versions, and who uses which')),
    async () => (await assets()).list,
  );
  runs(
    withJson(under(asset, 'mark', "change a version's lifecycle"))
      .argument('<id>', 'the asset')
      .argument('<version>', 'the version')
      .argument('<state>', ASSET_STATES.join(', ')),
    async () => (await assets()).mark,
  );

  runs(
    reporting(under(program, 'telemetry', 'store samples, a cost sheet or a FOCUS export'))
      .argument('<file...>', 'the files; - is standard input')
      .option('--decimal <sign>', 'point or comma, where the numbers do not tell')
      .option('--date-order <order>', 'dmy or mdy, where the dates do not tell'),
    async () => (await import('./commands/telemetry')).telemetry,
  );
  runs(
    reporting(under(program, 'analytics', 'show health, and cost against value'), 'the window (default: 7d)'),
    async () => (await import('./commands/analytics')).analytics,
  );
}
