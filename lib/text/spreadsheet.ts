import { stringify } from 'csv-stringify/sync';

/** A cell that a spreadsheet would run as a formula gets a leading apostrophe. */
export function toCsv(rows: readonly (readonly (string | number)[])[]): string {
  const defused = rows.map((row) =>
    row.map((cell) => (typeof cell === 'string' ? cell.replace(/^[=+\-@\t\r]/, "'$&") : cell)),
  );
  return stringify(defused, { quoted_match: /[;\t]/ });
}
