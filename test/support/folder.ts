import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';

/** Text and bytes are written as they are, a list in a .jsonl file line by line, and anything else as JSON. */
export type FileTree = Record<string, unknown>;

export function writeFiles(dir: string, files: FileTree) {
  for (const [name, content] of Object.entries(files)) {
    const path = join(dir, name);
    mkdirSync(dirname(path), { recursive: true });
    if (typeof content === 'string' || Buffer.isBuffer(content)) writeFileSync(path, content);
    else
      writeFileSync(
        path,
        name.endsWith('.jsonl') ? jsonLines(content as unknown[]) : JSON.stringify(content, null, 2),
      );
  }
}

export function jsonLines(values: unknown[]) {
  return values.map((value) => `${JSON.stringify(value)}\n`).join('');
}

/** A folder that is removed when the test ends. */
export function scratchFolder(files: FileTree = {}) {
  const dir = realpathSync(mkdtempSync(join(tmpdir(), 'busmatrix-test-')));
  onTestFinished(() => rmSync(dir, { recursive: true, force: true }));
  writeFiles(dir, files);
  return dir;
}
