import { spawn } from 'node:child_process';
import { closeSync, mkdirSync, openSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Readable, Writable } from 'node:stream';
import { stripVTControlCharacters } from 'node:util';

export type Ending =
  | { kind: 'exited'; code: number; lastWords: string }
  | { kind: 'killed'; signal: NodeJS.Signals; lastWords: string }
  | { kind: 'not-started'; error: NodeJS.ErrnoException };

export interface Supervised {
  ended: Promise<Ending>;
  signal(signal: NodeJS.Signals): void;
}

/** A process that the command left behind may hold its pipes open for ever. */
const LINGER_MS = 1000;
const KEPT_BYTES = 4096;

/** Runs a command without a shell. Its output goes on to ours, byte for byte, and into the log. */
export function supervise(
  [program = '', ...args]: string[],
  logPath: string,
  env: NodeJS.ProcessEnv,
): Supervised {
  mkdirSync(dirname(logPath), { recursive: true });
  const log = openSync(logPath, 'a');
  let stderrTail = Buffer.alloc(0);
  const keep = (chunk: Buffer | string): void => {
    try {
      writeFileSync(log, chunk);
    } catch {
      // A full disk must not take the job's own output with it.
    }
  };

  let child: ReturnType<typeof spawn> | undefined;
  const ended = new Promise<Ending>((resolve) => {
    const failToStart = (error: NodeJS.ErrnoException): void => {
      keep(`${error.message}\n`);
      resolve({ kind: 'not-started', error });
    };
    try {
      child = spawn(program, args, { env, stdio: ['inherit', 'pipe', 'pipe'] });
    } catch (error) {
      return failToStart(error as NodeJS.ErrnoException);
    }
    const { stdout, stderr, pid } = child as typeof child & { stdout: Readable; stderr: Readable };
    child.on('error', (error) => pid === undefined && failToStart(error));
    if (pid === undefined) return;
    relay(stdout, process.stdout, keep);
    relay(stderr, process.stderr, (chunk) => {
      keep(chunk);
      stderrTail = Buffer.concat([stderrTail, chunk]).subarray(-KEPT_BYTES);
    });

    let linger: NodeJS.Timeout | undefined;
    child.once('exit', () => {
      linger = setInterval(() => {
        // A pipe that waits for our own reader still has the command's output in it.
        if (!stdout.isPaused() && !stderr.isPaused()) [stdout, stderr].forEach((pipe) => pipe.destroy());
      }, LINGER_MS);
    });
    child.once('close', (code, signal) => {
      clearInterval(linger);
      const lastWords =
        stripVTControlCharacters(stderrTail.toString()).trim().split('\n').at(-1)?.trim() ?? '';
      resolve(
        signal ? { kind: 'killed', signal, lastWords } : { kind: 'exited', code: code ?? 0, lastWords },
      );
    });
  });
  return { ended: ended.finally(() => closeSync(log)), signal: (signal) => void child?.kill(signal) };
}

function relay(from: Readable, to: Writable, copy: (chunk: Buffer) => void): void {
  from.on('data', copy).pipe(to, { end: false });
  // When our reader has gone, the command should find its pipe broken, as it would without us.
  to.on('error', () => from.destroy());
}
