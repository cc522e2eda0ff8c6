import { parse } from 'yaml';
import { foldName } from '../text/words';
import { baseName } from './paths';

export interface Adr {
  id: string;
  /** In lower case; null when the file states none. */
  status: string | null;
  title: string | null;
  file: string;
  text: string;
}

/** `ADR-0005`, `adr 5` and `0005` are one decision. */
export function adrKey(id: string): string {
  const number = /^(?:adr)?(\d+)$/.exec(foldName(id))?.[1];
  return number ? String(Number(number)) : foldName(id);
}

/** Null for a file with no id, such as a README or a template. */
export function parseAdr(source: string, file: string): Adr | null {
  const text = source.replace(/\r\n?/g, '\n').normalize('NFKC');
  const [block = '', front = ''] = /^\s*---[ \t]*\n([\s\S]*?)\n---[ \t]*(\n|$)/.exec(text) ?? [];
  const matter = readFrontMatter(front);
  const body = text.slice(block.length).replace(/^(```|~~~)[\s\S]*?^\1|<!--[\s\S]*?-->|~~.*?~~/gm, '');
  const heading = matter.get('title') ?? /^ *#+[ \t]*(.+)$/m.exec(body)?.[1]?.trim() ?? null;

  const stated = matter.get('id') ?? matter.get('adr') ?? labelled(body, '(?:adr )?id');
  const number =
    /^(?:adr[\s_:#‐-―-]*)?(\d+)$/i.exec(stated ?? '')?.[1] ??
    /^\W*adr[\s_:#‐-―-]*(\d+)/i.exec(heading ?? '')?.[1] ??
    /^(?:adr[\s_-]*)?(?!\d{4}-\d\d-\d\d)(\d+)/i.exec(baseName(file))?.[1] ??
    /^(\d+)\. /.exec(heading ?? '')?.[1];
  const id = number ? `ADR-${number.padStart(4, '0')}` : (matter.get('id') ?? null);
  if (id === null) return null;

  const status = matter.get('status') ?? labelled(body, 'status') ?? section(body, 'status');
  return { id, status: status ? statusWord(status) : null, title: heading, file, text };
}

function readFrontMatter(front: string): Map<string, string> {
  let entries: [string, unknown][];
  try {
    entries = Object.entries(parse(front, { schema: 'failsafe', logLevel: 'error' }) ?? {});
  } catch {
    // A title such as "ADR-5: Add a bus" is not YAML, and is how people write it.
    entries = [...front.matchAll(/^(\w+) *: *["']?(.*?)["']? *$/gm)].map(([, key = '', value]) => [
      key,
      value,
    ]);
  }
  return new Map(
    entries.flatMap(([key, value]) => (typeof value === 'string' && value ? [[foldName(key), value]] : [])),
  );
}

/** `Status: x`, `- **Status**: x`, `## Status: x` or `| Status | x |`. */
function labelled(body: string, label: string): string | undefined {
  const value = new RegExp(`^[ \\t>#|*_+-]*${label}[*_ \\t]*[:|]([^\\n]*)`, 'im').exec(body)?.[1];
  return value?.replace(/^[\s*_`]+|[\s*_`|]+$/g, '') || undefined;
}

function section(body: string, name: string): string | undefined {
  return new RegExp(`^[#*_ ]*${name}[*_: \\t#]*\\n([^#]*)`, 'im').exec(body)?.[1]?.trim();
}

function statusWord(text: string): string | null {
  // The usual tools leave "Accepted" standing and add the successor below it.
  if (/superse?c?e?ded[\s*_]+by/i.test(text.split(/\n\s*\n/, 2).join(' '))) return 'superseded';
  return /\p{L}+/u.exec(text)?.[0].toLowerCase() ?? null;
}
