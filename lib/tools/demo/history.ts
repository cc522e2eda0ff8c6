import { sha256 } from '../../base/text/hash';
import { busNamed } from './buses';
import { DAY, HOUR, MINUTE, stamp } from './clock';
import { inputMissing, schemaMismatch, transientFailure } from './failures';
import { uuidOf } from './lineage-events';
import { outputsOf } from './outputs';
import { PROJECTS, rootOf, type DemoProject } from './projects';
import { seededRandom, type Random } from './random';
import type { DemoRun, DemoStage, Failure, Output, Pointer } from './run';
import { turnsOf } from './schedule';
import { CALM, twistAt, type Twist } from './story';
import { Traffic } from './traffic';

/** One scheduled start of a project. */
interface Turn {
  project: DemoProject;
  time: number;
  now: number;
  twist: Twist;
  random: Random;
}

/** Every run up to `now`, oldest first. Readers only ever name items that an earlier run wrote. */
export function playHistory(now: number): DemoRun[] {
  const turns = PROJECTS.flatMap((project) =>
    turnsOf(project, now).map((time, count) => ({
      project,
      time,
      now,
      twist: twistAt(project.id, now - time),
      random: seededRandom(`${project.id}:${count}`),
    })),
  ).sort((a, b) => a.time - b.time);

  const traffic = new Traffic();
  return turns.flatMap((turn) => {
    const attempts = playTurn(turn, traffic);
    attempts.forEach((run) => traffic.settle(run));
    return attempts;
  });
}

function playTurn(turn: Turn, traffic: Traffic): DemoRun[] {
  const { project, time, twist, random } = turn;
  if (twist.skipped) return [];
  const start = time + random.integer(300, 9000);
  const inputs = inputsOf(turn, traffic);

  if (twist.broken) return [attempt(turn, start, inputs, schemaMismatch(project))];
  if (twist.starvedOf) {
    // A selector, because an item id that no index lists would be a finding of its own.
    const window = `${stamp(time - project.timing.everyHours * HOUR)}/${stamp(time)}`;
    const wanted = project.reads
      .filter((bus) => !inputs.some((input) => input.bus === bus))
      .map((bus) => ({ bus, selector: `window=${window}` }));
    return [attempt(turn, start, [...wanted, ...inputs], inputMissing(project, twist.starvedOf, window))];
  }
  if (twist.retried) {
    return [
      attempt(turn, start, inputs, transientFailure(project, random)),
      attempt(turn, start + 5 * MINUTE, inputs),
    ];
  }
  return [attempt(turn, start, inputs, mishap(turn, 0.025) ? transientFailure(project, random) : undefined)];
}

function mishap({ now, time, random }: Turn, probability: number): boolean {
  return now - time > CALM && random.chance(probability);
}

function inputsOf({ project, time, twist }: Turn, traffic: Traffic): Pointer[] {
  const inputs = project.source ? [{ path: project.source }] : traffic.unread(project, time);
  const borrowed = twist.alsoReadsBus && traffic.newest(twist.alsoReadsBus, time);
  if (borrowed) inputs.push(borrowed);
  if (twist.alsoReadsFile) inputs.push({ path: twist.alsoReadsFile });
  return inputs;
}

function attempt(turn: Turn, start: number, inputs: Pointer[], failure?: Failure): DemoRun {
  const { project, time, twist, random } = turn;
  const runId = runIdOf(turn);
  const idle = !failure && (project.source ? mishap(turn, 0.02) : !inputs.some((input) => input.bus));
  const stages = stagesOf(turn, start, idle, failure);
  const end = stages.at(-1)?.end;
  const begun = { project, runId, start, end, commit: commitOf(turn), inputs, stages };
  const withoutOutputs = { ...begun, outputs: [], counters: {}, warnings: [] };

  if (end === undefined) return { ...withoutOutputs, status: 'running' };
  if (idle) return { ...withoutOutputs, status: 'empty_success', counters: { rows_read: 0 } };
  if (failure) {
    const logPath = `${rootOf(project)}/logs/${runId}.log`;
    return { ...withoutOutputs, status: 'error', counters: { rows_written: 0 }, failure, logPath };
  }

  const outputs = outputsOf(project, time, twist, random);
  const skipped = project.dialect !== 'openlineage' && mishap(turn, 0.02) ? random.integer(2, 30) : 0;
  return {
    ...begun,
    status: skipped > 0 ? 'partial_success' : 'success',
    outputs,
    counters: countersOf(inputs, outputs, skipped, random),
    warnings: skipped > 0 ? [`${skipped} rows had no text and were skipped`] : [],
    manifestPath: twist.noManifest ? undefined : `${rootOf(project)}/manifests/${runId}.manifest.json`,
  };
}

function runIdOf({ project, time }: Turn): string {
  const readable = `${project.job}_${stamp(time)}`;
  return project.dialect === 'openlineage' ? uuidOf(readable) : readable;
}

function commitOf({ project, time, now, twist }: Turn): string {
  const release = twist.broken ? 'broken' : Math.floor((now - time) / (9 * DAY));
  return sha256(`${project.id}:${release}`).slice(0, 40);
}

/** The last stage returned is the one that failed, or the one that is still running at `now`, if any. */
function stagesOf(turn: Turn, start: number, idle: boolean, failure?: Failure): DemoStage[] {
  const { project, now, random } = turn;
  const pace = random.between(0.8, 1.25) * (mishap(turn, 0.04) ? 2.2 : 1);
  const typical = (project.timing.takesMinutes * MINUTE * pace) / project.stages.length;

  const stages: DemoStage[] = [];
  let time = start;
  for (const name of idle ? project.stages.slice(0, 1) : project.stages) {
    const weight = name === project.stages[1] ? 2 : 0.6;
    const end = time + Math.round(typical * weight * random.between(0.8, 1.2));
    if (end > now) return [...stages, { name, status: 'running', start: time }];
    if (name === failure?.stage) return [...stages, { name, status: 'error', start: time, end }];
    stages.push({ name, status: 'success', start: time, end });
    time = end;
  }
  return stages;
}

function countersOf(
  inputs: Pointer[],
  outputs: Output[],
  skipped: number,
  random: Random,
): DemoRun['counters'] {
  const counters: DemoRun['counters'] = {
    rows_read: inputs.length * random.integer(180, 420),
    rows_skipped: skipped,
  };
  for (const { bus, content } of outputs) {
    if (!bus) continue;
    const name = `${busNamed(bus).noun}_written`;
    counters[name] = (counters[name] ?? 0) + content.trimEnd().split('\n').length;
  }
  return counters;
}
