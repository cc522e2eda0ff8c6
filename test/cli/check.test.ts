import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { busmatrix, busmatrixJson } from '../support/command';
import { adr, config, PAIR, registry } from '../support/evidence';
import { scratchFolder, writeFiles } from '../support/folder';
import { minute, record } from '../support/records';

const stray = record('reader', 'r1', 0, { outputs: [{ bus: 'chunk_bus', item_id: 'c' }] });

test('check names the run, the place and the fix, and leaves the Git tree clean', async () => {
  const top = scratchFolder();
  const dir = `${top}/tower`;
  writeFiles(dir, { ...registry(PAIR), ...config(), 'runs/all.jsonl': [stray] });
  const git = (...args: string[]) => execFileSync('git', args, { cwd: top, encoding: 'utf8', stdio: 'pipe' });
  git('init');
  const before = git('status', '--porcelain', '--untracked-files=all');

  const { code, stdout } = await busmatrix(top, ['check', '--dir', 'tower']);
  expect(code).toBe(1);
  expect(stdout).toMatch(
    /error undeclared-write {2}reader on chunk_bus\n +at +tower\/projects.csv:3\n.*\n +runs r1\n +fix +\w/,
  );
  // Also from inside the folder, annotations count from the top of the repository.
  expect(await busmatrix(dir, ['check', '--format', 'github'])).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('::error file=tower/projects.csv,line=3,title=undeclared-write'),
  });
  expect(git('status', '--porcelain', '--untracked-files=all')).toBe(before);
});

test('a snapshot file is the base of check and diff', async () => {
  const dir = scratchFolder(registry(PAIR));
  expect(await busmatrix(dir, ['snapshot', '--out', 'out/base.json'])).toMatchObject({ code: 0, stdout: '' });
  await busmatrix(dir, ['snapshot', '--out', 'out/graph.dot']);
  expect(readdirSync(`${dir}/out`)).toEqual(['base.json', 'graph.dot']);
  expect(readFileSync(`${dir}/out/graph.dot`, 'utf8')).toMatch(/^digraph/);

  writeFiles(dir, registry({ ...PAIR, writer: { writes_buses: '' } }));
  expect((await busmatrix(dir, ['diff', 'out/base.json'])).stdout).toBe(
    '- writer no longer declares that it writes event_bus\n\nAffected downstream: reader.\n',
  );
  expect(await busmatrix(dir, ['check', '--base', 'out/base.json', '--format', 'markdown'])).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(
      /failed, with 1 problem[^]*undecided-change[^]*Affected downstream:\*\* reader/,
    ),
  });
  writeFiles(dir, { 'adr/ADR-0001.md': `${adr(1)['adr/ADR-0001.md']}\nWe retire writer.\n` });
  expect((await busmatrix(dir, ['check', '--base', 'out/base.json'])).code).toBe(0);
  expect(await busmatrix(dir, ['check', '--base', 'projects.csv'])).toMatchObject({ code: 2, stdout: '' });
});

test('triage, impact and bottlenecks answer in words, as of --at', async () => {
  const item = [{ bus: 'event_bus', item_id: 'a' }];
  const dir = scratchFolder({
    ...registry(PAIR),
    ...config(),
    'runs/all.jsonl': [
      record('writer', 'w1', 0, { outputs: item, manifest_pointer: 's3://b/m.json' }),
      record('reader', 'r1', 11, { inputs: item }),
      record('writer', 'w2', 60, { status: 'failed', errors: ['disk full'] }),
    ],
  });
  await busmatrix(dir, ['scan']);
  const text = async (...args: string[]) => (await busmatrix(dir, [...args, '--at', minute(90)])).stdout;
  expect(await text('triage')).toMatch(/^failed +writer failed: disk full\n.*run w2\n +blocks reader\n$/);
  expect(await text('impact', 'writer')).toBe(
    'Upstream of writer: none\nDownstream of writer: 1\n  reader\n',
  );
  expect(await text('bottlenecks')).toContain('Critical path, 12 min: writer -> reader');
  expect((await busmatrixJson(dir, ['triage', '--at', minute(30)])).incidents).toEqual([]);
});
