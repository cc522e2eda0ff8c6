import { addCommands } from '@/cli/program';
import { addGovernanceCommands } from '@/cli/program-governance';
import { addOperationCommands } from '@/cli/program-operation';
import { Command } from 'commander';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

export const TOP = join(import.meta.dirname, '../..');
export const PAGES = [
  'README.md',
  ...readdirSync(`${TOP}/docs`).flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
];

export function page(name: string) {
  return readFileSync(join(TOP, name), 'utf8');
}

export function blocks(name: string, language: string) {
  const fenced = new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\``, 'gm');
  return [...page(name).matchAll(fenced)].map(([, code]) => code!);
}

/** The commands and their subcommands, as they are defined. */
export function allCommands() {
  const program = new Command('busmatrix');
  for (const add of [addCommands, addGovernanceCommands, addOperationCommands]) add(program);
  return program.commands.flatMap((command) => [command, ...command.commands]);
}
