import { GitFork } from 'lucide-react';
import type { ReactNode } from 'react';
import { visible } from '../ui/format';
import { TextLink } from '../ui/link';
import { provenanceHref } from '../url/search-params';

/** For a message that names a file in passing. Elsewhere the name itself is the link. */
export function ProvenanceLink({ name }: { name: string }): ReactNode {
  return (
    <p className="flex gap-1.5">
      <GitFork aria-hidden className="text-muted mt-0.75 size-3.5 shrink-0" />
      <TextLink href={provenanceHref({ name })} className="user-text">
        What was made from {visible(name)}
      </TextLink>
    </p>
  );
}
