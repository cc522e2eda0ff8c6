import { unique } from '../../base/core/collections';
import { configurationError, errorMessage } from '../../base/core/errors';
import { MAX_DOCUMENT_BYTES, MAX_REGISTRY_BYTES, MAX_YAML_BYTES } from '../../base/core/limits';
import { baseName, shortPath } from '../../base/files/paths';
import { listFiles, statOrNull, toPattern } from '../../base/files/patterns';
import { readWhole } from '../../base/files/read-whole';
import { decodeFile } from '../../base/tables/read-table';
import { decodeText, guessNotice } from '../../base/text/decode';
import { parseYaml, validateYaml } from '../../base/text/read-yaml';
import { parseAdr } from '../../model/declarations/adrs';
import { configShape, type Config } from '../../model/declarations/config/config-shape';
import {
  CONFIG_FILE,
  DEFAULT_REGISTRY,
  OWN_RECORDS,
  type ConfigLocator,
  type Declarations,
} from '../../model/declarations/declarations';
import type { Project } from '../../model/declarations/project';
import { checkConfig } from './check-config';
import { declarationNotices } from './notices';
import { readManifest } from './read-product-manifest';
import { readRegistry } from './read-registry';

export async function readDeclarations(dir: string): Promise<Declarations> {
  const notices: string[] = [];
  const { config, place } = readConfig(dir, notices);

  const projects: Project[][] = [];
  (config.registry ?? []).forEach((pattern, index) => {
    if (registryFiles(dir, [pattern]).length > 0) return;
    throw configurationError(...place(['registry', index]), `the registry "${pattern}" matches no file`);
  });
  for (const path of registryFiles(dir, config.registry)) {
    const file = shortPath(dir, path);
    const options = { encoding: config.encoding, notices };
    projects.push(
      /\.(ya?ml|json)$/i.test(file)
        ? [readManifest(decodeFile(readBytes(path, file, MAX_YAML_BYTES), file, options), file)]
        : await readRegistry(readBytes(path, file, MAX_REGISTRY_BYTES), file, options),
    );
  }

  const adrs = adrFiles(dir, config).flatMap((path) => {
    const file = shortPath(dir, path);
    return (
      parseAdr(
        decodeText(readBytes(path, file, MAX_DOCUMENT_BYTES), { encoding: config.encoding }).toWellFormed(),
        file,
      ) ?? []
    );
  });

  checkConfig(config, place);
  const declarations = { config, projects: projects.flat(), adrs, notices };
  return { ...declarations, notices: unique(notices.concat(declarationNotices(declarations, place))) };
}

/** Changes when a file that the declarations came from is edited, added or removed. */
export function declarationsSignature(dir: string, config: Config | null): string {
  const hasOwnRecords = statOrNull(`${dir}/${OWN_RECORDS}`) !== null;
  return (
    hasOwnRecords +
    declarationFiles(dir, config)
      .map((path) => {
        const stats = statOrNull(path);
        return [path, stats?.size, stats?.ctimeMs].join();
      })
      .join('\n')
  );
}

export function isDeclarationFile({ dir, config }: { dir: string; config: Config }, path: string): boolean {
  return declarationFiles(dir, config).includes(path);
}

function declarationFiles(dir: string, config: Config | null): string[] {
  return [configPath(dir), ...registryFiles(dir, config?.registry), ...(config ? adrFiles(dir, config) : [])];
}

export function configPath(dir: string): string {
  const short = `${dir}/busmatrix.yml`;
  return !statOrNull(`${dir}/${CONFIG_FILE}`) && statOrNull(short) ? short : `${dir}/${CONFIG_FILE}`;
}

export function readConfig(dir: string, notices: string[]): { config: Config; place: ConfigLocator } {
  const path = configPath(dir);
  const file = baseName(path);
  const bytes = statOrNull(path) ? readBytes(path, file, MAX_YAML_BYTES) : Buffer.alloc(0);
  const encoding = /^encoding: *["']?([\w-]+)/m.exec(bytes.toString('latin1'))?.[1];
  const known = configShape.shape.encoding.safeParse(encoding).data;
  const text = decodeFile(bytes, file, { encoding: known, onGuess: () => notices.push(guessNotice(file)) });
  const yaml = parseYaml(text, file, { hasSchedules: true });
  return { config: validateYaml(yaml, configShape, file), place: (keys) => [file, yaml.lineOf(keys)] };
}

function registryFiles(dir: string, patterns: string[] = [DEFAULT_REGISTRY]): string[] {
  const files = patterns.flatMap((pattern) =>
    listFiles(toPattern(dir, pattern), '{*.{csv,tsv,xlsx},**/product-manifest.{yaml,yml}}'),
  );
  // Excel and LibreOffice leave lock files beside an open workbook.
  return unique(files).filter((path) => !/^(~\$|\.~lock)/.test(baseName(path)));
}

function adrFiles(dir: string, config: Config): string[] {
  const patterns = config.adrs ?? ['adr'];
  return unique(patterns.flatMap((pattern) => listFiles(toPattern(dir, pattern), '**/*.{md,mdx,markdown}')));
}

function readBytes(path: string, file: string, limit: number): Buffer {
  try {
    return readWhole(path, limit);
  } catch (error) {
    throw configurationError(file, null, `cannot be read (${errorMessage(error)})`);
  }
}
