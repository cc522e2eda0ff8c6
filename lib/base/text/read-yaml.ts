import { isMap, isScalar, isSeq, Lexer, LineCounter, parseDocument, visit, type Document } from 'yaml';
import type * as z from 'zod';
import {
  CodedError,
  configurationError,
  ConfigurationError,
  errorMessage,
  formatProblem,
} from '../core/errors';
import { MAX_RECORD_BYTES, MAX_YAML_TOKENS, MIB } from '../core/limits';
import { decodeText } from './decode';
import { EXPLAINABLE, explainIssues, explainUnknownKeys } from './explain-issues';
import { findUnquotedSchedule } from './unquoted-schedule';
import { plural } from './words';

/** Finding the line of each takes time, and nobody reads more. */
const MAX_PROBLEMS = 100;

export interface YamlFile {
  value: unknown;
  /** With the keys that have no value, which can be misspelt too. */
  written: unknown;
  /** The line of the deepest key along this path that the file has. */
  lineOf(path: readonly PropertyKey[]): number;
}

/** Numbers stay as typed, since `50.10` is not the project `50.1`. A key with no value counts as absent. */
export function parseYaml(text: string, file: string, { hasSchedules = false } = {}): YamlFile {
  const lines = new LineCounter();
  // Text pasted from a web page brings no-break spaces, which YAML would take for part of a key.
  const plain = text.replace(/\r\n?/g, '\n').replace(/(?<=^[ \u00a0]*|[:-])\u00a0/gm, ' ');
  const document = readDocument(plain, { lineCounter: lines, merge: true, hasSchedules }, (offset, problem) =>
    configurationError(file, offset === null ? null : lines.linePos(offset).line, problem),
  );

  visit(document, {
    Scalar(_key, node) {
      if (typeof node.value === 'number') node.value = node.source;
    },
    Seq(_key, node) {
      node.items = node.items.filter((item) => !isScalar(item) || item.value !== null);
    },
  });
  const lineOf = (path: readonly PropertyKey[]): number => lines.linePos(offsetOf(document, path)).line;
  try {
    const written: unknown = document.toJS() ?? {};
    return { value: withoutNulls(written), written, lineOf };
  } catch (error) {
    throw configurationError(file, null, errorMessage(error));
  }
}

export function validateYaml<T extends z.ZodType>(yaml: YamlFile, shape: T, file: string): z.output<T> {
  const result = shape.safeParse(yaml.value, EXPLAINABLE);
  const explained = result.success
    ? explainUnknownKeys(shape, shape.safeParse(yaml.written, EXPLAINABLE).error?.issues ?? [])
    : explainIssues(shape, result.error.issues.slice(0, MAX_PROBLEMS));
  if (result.success && explained.length === 0) return result.data;
  throw new ConfigurationError(
    explained
      .slice(0, MAX_PROBLEMS)
      .map((problem) => ({ file, line: yaml.lineOf(problem.at), message: formatProblem(problem) })),
  );
}

/** Plain data, in which numbers are numbers and nulls stay. An error does not name the file. */
export function parseYamlData(text: string): unknown {
  const lines = new LineCounter();
  const refuse = (offset: number | null, problem: string): Error =>
    new Error(offset === null ? problem : `${problem} at line ${lines.linePos(offset).line}`);
  return readDocument(text, { lineCounter: lines }, refuse).toJS();
}

function readDocument(
  text: string,
  { hasSchedules, ...options }: { lineCounter: LineCounter; merge?: boolean; hasSchedules?: boolean },
  refuse: (offset: number | null, problem: string) => Error,
): Document {
  if (hasTooManyTokens(text))
    throw refuse(null, `larger than the limit of ${plural(MAX_YAML_TOKENS, 'YAML token')}`);
  // The library's own check for repeated keys takes quadratic time.
  const document = parseDocument(text, { ...options, prettyErrors: false, uniqueKeys: false });
  const [problem] = document.errors;
  const unquoted = hasSchedules ? findUnquotedSchedule(document, text) : null;
  if (unquoted) throw refuse(unquoted.offset, unquoted.problem);
  if (problem) throw refuse(problem.pos[0], problem.message);
  visit(document, {
    Map(_key, { items }) {
      const seen = new Set<unknown>();
      for (const { key } of items) {
        if (!isScalar(key)) continue;
        if (seen.has(key.source)) throw refuse(key.range?.[0] ?? null, 'Map keys must be unique');
        seen.add(key.source);
      }
    },
  });
  return document;
}

/** The parser's memory grows with the tokens, and a dense file has one for each byte. */
function hasTooManyTokens(text: string): boolean {
  if (text.length < MAX_YAML_TOKENS / 2) return false;
  const tokens = new Lexer().lex(text);
  for (let count = 0; count <= MAX_YAML_TOKENS; count++) if (tokens.next().done) return false;
  return true;
}

function offsetOf(document: Document, path: readonly PropertyKey[]): number {
  let node: unknown = document.contents;
  let offset = 0;
  for (const step of path) {
    if (isMap(node)) {
      const pair = node.items.find(({ key }) => isScalar(key) && String(key.value) === String(step));
      if (!pair || !isScalar(pair.key)) break;
      offset = pair.key.range?.[0] ?? offset;
      node = pair.value;
    } else if (isSeq(node) && typeof step === 'number') {
      node = node.items[step];
      if (isMap(node) || isScalar(node)) offset = node.range?.[0] ?? offset;
    }
  }
  return offset;
}

function withoutNulls(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withoutNulls);
  if (value === null || typeof value !== 'object') return value;
  const entries = Object.entries(value).filter(([, part]) => part !== null);
  return Object.fromEntries(entries.map(([key, part]) => [key, withoutNulls(part)]));
}

/** For a request, where a fault is the sender's and not the configuration's. */
export function parseYamlBody(bytes: Buffer, what: string): unknown {
  if (bytes.length > MAX_RECORD_BYTES)
    throw new CodedError(
      'too-large',
      `${what} is larger than the record limit of ${MAX_RECORD_BYTES / MIB} MiB`,
    );
  try {
    return parseYaml(decodeText(bytes), what).value;
  } catch (error) {
    throw new CodedError('bad-request', errorMessage(error));
  }
}
