import Database from 'better-sqlite3';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Worker } from 'node:worker_threads';
import type { Link, Request } from './sqlite-link';
import type { Answer, Order } from './sqlite-thread';

/** A connection in a thread of its own, which fills the indexes and waits for the disk while this one goes on. */
export class ThreadLink implements Link {
  private readonly worker: Worker;
  private readonly ended: Promise<void>;
  private readonly waiting: ((answer: Answer) => void)[] = [];
  private fault: Answer | null = null;

  constructor(file: string) {
    this.worker = startThread(file);
    this.worker.on('message', (answer: Answer) => this.waiting.shift()?.(answer));
    this.worker.on('error', (error: NodeJS.ErrnoException) => {
      this.fault = { message: error.message, code: error.code ?? null };
    });
    this.ended = new Promise((resolve) => {
      this.worker.once('exit', () => {
        const fault = (this.fault ??= {
          message: 'The thread that writes the database has ended.',
          code: null,
        });
        for (const settle of this.waiting.splice(0)) settle(fault);
        resolve();
      });
    });
  }

  get isAlive(): boolean {
    return this.fault === null;
  }

  ask(request: Request): Promise<unknown[]> {
    return this.order({ request, isAwaited: true });
  }

  tell(request: Request): void {
    this.worker.postMessage(
      { request, isAwaited: false } satisfies Order,
      request.kind === 'insert' ? [request.rows.numbers.buffer] : [],
    );
  }

  async rollBack(): Promise<void> {
    // A thread that ends takes its transaction with it.
    await this.order('roll back').catch(() => this.ended);
  }

  close(): Promise<void> {
    this.worker.postMessage('close' satisfies Order);
    return this.ended;
  }

  private async order(order: Order): Promise<unknown[]> {
    const answer =
      this.fault ??
      (await new Promise<Answer>((resolve) => {
        this.waiting.push(resolve);
        this.worker.postMessage(order);
      }));
    if ('rows' in answer) return answer.rows;
    throw answer.code === null
      ? new Error(answer.message)
      : new Database.SqliteError(answer.message, answer.code);
  }
}

function startThread(file: string): Worker {
  const here = fileURLToPath(import.meta.url);
  const script = join(dirname(here), 'sqlite-thread');
  const options = { workerData: file, execArgv: [], resourceLimits: { maxYoungGenerationSizeMb: 12 } };
  if (!here.endsWith('.ts')) return new Worker(`${script}.js`, options);
  // Tests run from the source, and a thread does not inherit their loader.
  const load = `require('tsx/cjs/api').require(${JSON.stringify(`${script}.ts`)}, ${JSON.stringify(here)})`;
  return new Worker(load, { ...options, eval: true });
}
