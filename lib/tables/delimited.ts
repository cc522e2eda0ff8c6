import { pipeline, Readable } from 'node:stream';
import { parse as parseStream, type Options } from 'csv-parse';
import { CsvError, parse } from 'csv-parse/sync';
import { configurationError } from '../errors';
import { MAX_RECORD_BYTES } from '../limits';
import { cleanCell, findHeader, isBlank, type HeaderScore, type TableRow } from './table';

const DELIMITERS = [',', ';', '\t', '|'];
const SNIFFED_CHARS = 65_536;

interface Parsed {
  record: string[];
  raw: string;
}

function optionsFor(delimiter: string): Options {
  return {
    delimiter,
    record_delimiter: ['\r\n', '\n', '\r'],
    relax_column_count: true,
    relax_quotes: true,
    // Lets a quoted cell follow ", ". A tab counts as blank, so it must stay off for TSV.
    ltrim: delimiter !== '\t',
    max_record_size: MAX_RECORD_BYTES,
    raw: true,
  };
}

/** Counts lines itself, because the parser counts a quoted CRLF twice and names a row by its last line. */
function rowNumberer(): { toRow: (parsed: Parsed) => TableRow; nextLine: () => number } {
  let line = 1;
  return {
    nextLine: () => line,
    toRow({ record }) {
      const row = { line, cells: record.map(cleanCell) };
      line += 1 + (record.join('\0').match(/\r\n|\r|\n/g)?.length ?? 0);
      return row;
    },
  };
}

/** A `sep=` line decides, else the delimiter that yields the best header. */
function sniffDelimiter(text: string, score: HeaderScore): string {
  const declared = /^"?sep=(.)"?.*/i.exec(text)?.[1];
  if (declared) return declared;
  const head = text.slice(0, SNIFFED_CHARS);
  const scores = DELIMITERS.map((delimiter) => {
    const parsed = parse(head, {
      ...optionsFor(delimiter),
      skip_records_with_error: true,
    }) as unknown as Parsed[];
    const rows = parsed.map(rowNumberer().toRow).filter((row) => !isBlank(row));
    return findHeader(rows, score).score;
  });
  return DELIMITERS[scores.indexOf(Math.max(...scores))] ?? ',';
}

export function parseDelimited(text: string, file: string, score: HeaderScore): TableRow[] {
  const { toRow, nextLine } = rowNumberer();
  const rows: TableRow[] = [];
  const keep = (parsed: unknown): null => (rows.push(toRow(parsed as Parsed)), null);
  try {
    parse(text, { ...optionsFor(sniffDelimiter(text, score)), on_record: keep });
    return rows;
  } catch (error) {
    throw error instanceof CsvError ? configurationError(file, nextLine(), explain(error)) : error;
  }
}

export type StreamedRow = TableRow | { line: number; problem: string };

/** Rows of a file of any size. A row that cannot be parsed ends the stream. */
export async function* streamDelimited(
  text: AsyncIterable<string>,
  score: HeaderScore,
): AsyncGenerator<StreamedRow> {
  const source = text[Symbol.asyncIterator]();
  let head = '';
  for (let next = await source.next(); !next.done; next = await source.next()) {
    head += next.value;
    if (head.length >= SNIFFED_CHARS) break;
  }
  async function* whole(): AsyncGenerator<string> {
    yield head.replace(/^\uFEFF/, '');
    yield* { [Symbol.asyncIterator]: () => source };
  }

  let failure: CsvError | undefined;
  const parser = parseStream({
    ...optionsFor(sniffDelimiter(head.replace(/^\uFEFF/, ''), score)),
    // A thrown error would discard the good rows that are still in the stream's buffer.
    skip_records_with_error: true,
    on_skip: (error) => void (failure ??= error),
  });
  const { toRow, nextLine } = rowNumberer();
  for await (const parsed of pipeline(Readable.from(whole()), parser, () => undefined))
    yield toRow(parsed as Parsed);
  if (failure) yield { line: nextLine(), problem: explain(failure) };
}

function explain(error: CsvError): string {
  return error.code === 'CSV_QUOTE_NOT_CLOSED' ? 'a quote opens in this row and never closes' : error.message;
}
