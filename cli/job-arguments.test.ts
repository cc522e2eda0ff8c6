import { Command } from 'commander';
import { expect, test } from 'vitest';
import { withJobApart } from './job-arguments';
import { addCommands } from './program';

test("the job begins after any of run's options", () => {
  const program = new Command();
  addCommands(program);
  const { options } = program.commands.find((command) => command.name() === 'run');
  expect(options.length).toBeGreaterThan(0);
  for (const { long, required } of options) {
    const own = ['run', long, ...(required ? ['value'] : [])];
    expect(withJobApart([...own, 'job', '-x'])).toEqual([...own, '--', 'job', '-x']);
  }
});

test('other commands are left alone', () => {
  expect(withJobApart(['impact', 'run', 'x'])).toEqual(['impact', 'run', 'x']);
});
