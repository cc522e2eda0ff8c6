import type { ReactNode } from 'react';
import { Code } from './code';
import { splitQuoted } from './format';
import { Text } from './text';

/** A sentence of the server's, which marks commands and keys with backticks. */
export function Prose({ children }: { children: string }): ReactNode {
  return splitQuoted(children).map((part, index) =>
    index % 2 === 0 ? (
      <Text key={index}>{part}</Text>
    ) : (
      <span key={index} className="text-ink">
        <Code>{part}</Code>
      </span>
    ),
  );
}
