import { spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { constants } from 'node:os';
import { groupBy } from '../collections';
import type { Portfolio } from '../portfolio/portfolio';
import { toIso } from '../time/format';
import type { Status } from '../vocabulary';
import { addToIndex, writableIndex } from './add-to-index';
import { DeclaredFiles, parseDeclared, type Declared, type Output } from './declared-files';
import { appendLines, withLock, writeJson } from './durable';
import { isBookkeeping, recordPlace, type RecordPlace } from './record-place';
import type { Ending } from './supervise';

export interface RunOptions {
  project: string;
  job?: string | undefined;
  runId?: string | undefined;
  reads: string[];
  writes: string[];
  cwd: string;
}

export function newRunId(now: number): string {
  return `${toIso(now).replace(/[-:]|\.\d+/g, '')}-${randomBytes(4).toString('hex')}`;
}

/** The record, the manifest and the index entries of a command that `busmatrix run` wraps. */
export class WrappedRun {
  readonly runId: string;
  readonly place: RecordPlace;

  private readonly project: string;
  private readonly files: DeclaredFiles;
  private readonly writes: Declared[];
  private readonly inputs: object[];
  private readonly head: object;

  constructor(
    private readonly portfolio: Portfolio,
    { project, job, runId, reads, writes, cwd }: RunOptions,
    start: number,
  ) {
    this.project = portfolio.projectId(project);
    this.runId = runId ?? newRunId(start);
    // A retry under the same id is another attempt, and must not take the first one's files.
    this.place = recordPlace(
      portfolio,
      this.project,
      runId === undefined ? this.runId : `${runId}-${newRunId(start)}`,
    );
    this.files = new DeclaredFiles(portfolio, this.project, cwd, (file) => isBookkeeping(this.place, file));
    this.writes = writes.map((text) => parseDeclared(text, portfolio));
    this.inputs = reads.map((text) => this.files.input(parseDeclared(text, portfolio)));
    const commit = spawnSync('git', ['rev-parse', 'HEAD'], { cwd, encoding: 'utf8', timeout: 5000 });
    this.head = {
      run_id: this.runId,
      project_id: this.project,
      ...(job !== undefined && { job }),
      ts_start: toIso(start),
      inputs: this.inputs,
      log_path: this.files.written(this.place.log),
      ...(commit.status === 0 && { environment: { git_commit: commit.stdout.trim() } }),
    };
  }

  /** A first record, so that a run whose wrapper is killed outright shows as lost. */
  async begin(): Promise<void> {
    this.files.remember(this.writes);
    await this.writeRecord({ ...this.head, status: 'running' });
  }

  /** The manifest first, then the record that names it. Returns the outputs to publish. */
  async finish(ending: Ending, end: number): Promise<Output[]> {
    const { status, errors } = describeEnding(ending);
    const outputs = this.writes.flatMap((declared) => this.files.outputs(declared, status === 'success'));
    const listed = outputs.map(({ bus, itemId, path, sha256, promotion }) => ({
      ...(bus && { bus }),
      ...(itemId && { item_id: itemId }),
      path: this.files.written(path),
      ...(sha256 && { sha256 }),
      promotion_status: promotion,
    }));
    const unwritten =
      status === 'success' ? listed.filter(({ promotion_status }) => promotion_status === 'not_written') : [];
    const { runId: run_id, project: project_id, inputs } = this;
    writeJson(this.place.manifest, { run_id, project_id, inputs, outputs: listed, errors });
    await this.writeRecord({
      ...this.head,
      ts_end: toIso(end),
      status,
      exit_code: exitCodeOf(ending),
      outputs: listed,
      manifest_pointer: this.files.written(this.place.manifest),
      errors,
      warnings: unwritten.map(({ path }) => ({
        type: 'NOT_WRITTEN',
        message: `The command succeeded and did not write ${path}.`,
      })),
    });
    return outputs.filter(({ promotion }) => promotion === 'active');
  }

  /** Returns the buses whose index is of a form that cannot be added to. */
  async publish(outputs: readonly Output[], end: number): Promise<string[]> {
    const skipped: string[] = [];
    for (const [bus, own] of groupBy(outputs, (output) => output.bus ?? '')) {
      const index = writableIndex(this.portfolio, bus);
      const shared = {
        run_id: this.runId,
        project_id: this.project,
        manifest_path: this.place.manifest,
        ts: toIso(end),
      };
      const entries = own.flatMap(({ itemId, path, sha256 }) =>
        itemId && sha256 ? [{ item_id: itemId, path, sha256, ...shared }] : [],
      );
      if (index && entries.length > 0) await addToIndex(this.portfolio.layout, index, entries);
      else if (this.portfolio.buses.get(bus)?.index) skipped.push(bus);
    }
    return skipped;
  }

  private async writeRecord(record: object): Promise<void> {
    const { record: path, isAppended } = this.place;
    if (isAppended) await withLock(path, () => appendLines(path, [record]));
    else writeJson(path, record);
  }
}

/** As a shell would report it. */
export function exitCodeOf(ending: Ending): number {
  if (ending.kind === 'not-started') return ending.error.code === 'ENOENT' ? 127 : 126;
  return ending.kind === 'killed' ? 128 + constants.signals[ending.signal] : ending.code;
}

function describeEnding(ending: Ending): { status: Status; errors: object[] } {
  if (ending.kind === 'not-started') {
    return {
      status: 'error',
      errors: [{ type: 'NOT_STARTED', message: `The command could not start: ${ending.error.message}` }],
    };
  }
  if (ending.kind === 'exited' && ending.code === 0) return { status: 'success', errors: [] };
  if (ending.kind === 'exited') {
    return {
      status: 'error',
      errors: [
        {
          type: `exit_${ending.code}`,
          message: ending.lastWords || `The command exited with ${ending.code}.`,
        },
      ],
    };
  }
  const status = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGKILL'].includes(ending.signal) ? 'aborted' : 'error';
  return {
    status,
    errors: [
      {
        type: ending.signal,
        message: `The command was ended by ${ending.signal}.`,
        evidence: ending.lastWords,
      },
    ],
  };
}
