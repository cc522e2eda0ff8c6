import pino from 'pino';
import type { Environment } from '../../lib/environment';
import { maskText } from '../../lib/text/secrets';
import { note } from '../output/text';

export type Log = pino.Logger;

/** JSON lines on standard error; for a person at a terminal, only the messages. */
export function createLog({ BUSMATRIX_LOG_LEVEL: level = 'info' }: Partial<Environment>): Log {
  const options: pino.LoggerOptions = {
    level,
    base: null,
    timestamp: pino.stdTimeFunctions.isoTime,
    formatters: { level: (label) => ({ level: label }) },
  };
  return pino(options, {
    write: (line) =>
      process.stderr.isTTY
        ? note((JSON.parse(line) as { msg: string }).msg)
        : void process.stderr.write(maskText(line)),
  });
}
