import { init } from '../../lib/init/init';
import { portfolioFolder } from '../../lib/open-tower';
import { listOf, plural } from '../../lib/text/words';
import type { Action } from '../define';
import { progressReporter } from '../output/progress';
import { printTable } from '../output/table';
import { print, printable, printJson } from '../output/text';

export const initPortfolio: Action = async (flags) => {
  const result = await init(portfolioFolder(flags.dir ?? '.'), progressReporter());
  if (flags.json) return printJson(result);

  const { projects, written, kept } = result;
  if (projects.length === 0)
    print('No run records were found below this folder. `busmatrix run -- COMMAND` writes them for any job.');
  else {
    printTable(projects, [
      { title: 'Project', cell: (project) => project.project_id },
      { title: 'Records', cell: (project) => project.records },
      { title: 'Root', cell: (project) => project.root },
      { title: 'Reads', cell: (project) => project.reads_buses.join(', ') },
      { title: 'Writes', cell: (project) => project.writes_buses.join(', ') },
    ]);
    print(`\nFound ${plural(projects.length, 'project')}.`);
  }
  if (kept.length > 0) print(printable(`Kept ${listOf(kept)} as ${kept.length > 1 ? 'they are' : 'it is'}.`));
  if (written.length > 0)
    print(`Wrote ${listOf(written)}. Next: \`busmatrix serve\` for the dashboard, or \`busmatrix check\`.`);
};
