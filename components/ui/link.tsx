import clsx from 'clsx';
import NextLink from 'next/link';
import type { ComponentProps, ReactNode } from 'react';

export type LinkProps = ComponentProps<'a'> & { href: string; scroll?: boolean };

/** A screen holds hundreds of links, and prefetching would render each one's page on the server. */
export function Link(props: LinkProps): ReactNode {
  return <NextLink prefetch={false} {...props} />;
}

/** `quiet` is for columns and titles, where position already says that it is a link. */
export function TextLink({ quiet = false, className, ...props }: LinkProps & { quiet?: boolean }): ReactNode {
  return (
    <Link
      {...props}
      className={clsx(
        'rounded-xs underline-offset-3',
        quiet ? 'hover:underline' : 'decoration-line-strong underline hover:decoration-current',
        className,
      )}
    />
  );
}
