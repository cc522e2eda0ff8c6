import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

export const CLI = join(import.meta.dirname, '../../dist/cli.js');

interface Options {
  input?: string | Buffer;
  env?: Record<string, string | undefined>;
  nodeArgs?: string[];
}

/** Starts the built command in a folder. It is killed when the test ends, if it still runs. */
export function start(dir: string, args: string[], { input, env, nodeArgs = [] }: Options = {}) {
  const child = spawn(process.execPath, [...nodeArgs, CLI, ...args], {
    cwd: dir,
    env: { ...process.env, ...env },
  });
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
  child.stdin.on('error', () => undefined).end(input);
  const ended = once(child, 'close').then(([code, signal]) => ({ code, signal, ...output }));
  onTestFinished(async () => {
    child.kill('SIGKILL');
    await ended;
  });
  return { child, output, ended };
}

export function busmatrix(dir: string, args: string[], options?: Options) {
  return start(dir, args, options).ended;
}

/** The command's JSON output, whatever its exit code. */
export async function busmatrixJson(dir: string, args: string[], options?: Options) {
  const { stdout, stderr } = await busmatrix(dir, [...args, '--json'], options);
  if (!stdout) throw new Error(stderr);
  return JSON.parse(stdout);
}

/** Serves a folder on a free loopback port. */
export async function serve(dir: string, args: string[] = [], options?: Options) {
  const server = start(dir, ['serve', '--port', '0', ...args], options);
  const url = await new Promise<string>((resolve, reject) => {
    server.child.stdout.on('data', () => {
      const port = /http:\/\/\S+:(\d+)/.exec(server.output.stdout)?.[1];
      if (port) resolve(`http://127.0.0.1:${port}`);
    });
    void server.ended.then(({ stderr }) => reject(new Error(stderr)));
  });
  const request = (path: string, init?: RequestInit) => fetch(url + path, { redirect: 'manual', ...init });
  return {
    ...server,
    url,
    request,
    get: async (path: string, init?: RequestInit) => (await request(`/api/v1${path}`, init)).json(),
    post: (path: string, body: unknown, headers: Record<string, string> = {}) =>
      request(`/api/v1${path}`, {
        method: 'POST',
        headers: { 'Content-Type': 'application/json', ...headers },
        body: typeof body === 'string' || Buffer.isBuffer(body) ? (body as BodyInit) : JSON.stringify(body),
      }),
  };
}
