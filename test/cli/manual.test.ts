import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { ENDPOINTS } from '@/lib/http/endpoints';
import { configShape } from '@/lib/portfolio/config-shape';
import { busmatrix, CLI } from '../support/command';
import { scratchFolder } from '../support/folder';

const TOP = join(import.meta.dirname, '../..');
const PAGES = [
  'README.md',
  ...readdirSync(`${TOP}/docs`).flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
];
const page = (name) => readFileSync(join(TOP, name), 'utf8');
const blocks = (name, language) =>
  [...page(name).matchAll(new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\``, 'gm'))].map(([, code]) => code);

test('Getting started runs word for word', () => {
  const cwd = scratchFolder();
  const command = `busmatrix() { "$NODE" "$CLI" "$@"; }\n`;
  const env = { ...process.env, NODE: process.execPath, CLI };
  const steps = blocks('docs/getting-started.md', 'sh').map((code) =>
    spawnSync('sh', ['-ec', command + code], { cwd, env, encoding: 'utf8' }),
  );
  expect(steps.map(({ status }) => status)).toEqual([0, 0, 0, 1]);
  expect(steps[3].stdout).toContain('error hash-mismatch');
});

test("the configuration page's example loads, and the page names every key", async () => {
  const dir = scratchFolder({ 'busmatrix.yaml': blocks('docs/configuration.md', 'yaml')[0] });
  expect(await busmatrix(dir, ['projects'])).toMatchObject({ code: 0 });
  const text = page('docs/configuration.md');
  expect(Object.keys(configShape.shape).filter((key) => !text.includes(`\`${key}\``))).toEqual([]);
});

test('the manual lists exactly the commands and routes that exist', async () => {
  const { stdout } = await busmatrix(TOP, ['--help']);
  const found = (text, pattern) => [...text.matchAll(pattern)].map(([, name]) => name).sort();
  expect(found(page('docs/cli.md'), /^\| `([a-z][\w-]*)/gm)).toEqual(
    found(stdout, /^ {2}(?!help)([a-z][\w-]*)/gm),
  );
  const routes = Object.values(ENDPOINTS).map(({ method, path }) => `${method.toUpperCase()} ${path}`);
  expect(found(page('docs/api.md'), /^\| `([^`]+)`/gm)).toEqual([...routes, 'GET /metrics'].sort());
});

test.each(PAGES)('the links of %s lead somewhere', (name) => {
  const anchors = (file) =>
    [...page(file).matchAll(/^#+ (.+)$/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = [...page(name).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].filter(
    ([, path, anchor]) => {
      const file = path ? join(dirname(name), path) : name;
      return !existsSync(join(TOP, file)) || (anchor !== '' && !anchors(file).includes(anchor));
    },
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});
