import clsx from 'clsx';
import type { LucideIcon } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';
import { Link, type LinkProps } from './link';

const BUTTON =
  'bg-surface text-ink hover:bg-subtle inline-flex h-8 shrink-0 items-center justify-center gap-1.5 rounded-md border text-sm font-medium whitespace-nowrap disabled:pointer-events-none disabled:opacity-45 [&>svg]:size-3.5';

export function Button({ className, ...props }: ComponentProps<'button'>): ReactNode {
  return <button type="button" {...props} className={clsx(BUTTON, 'px-2.5', className)} />;
}

export function ButtonLink({ className, ...props }: LinkProps): ReactNode {
  return <Link {...props} className={clsx(BUTTON, 'px-2.5', className)} />;
}

/** For a file that the server sends, which the router must not try to draw. */
export function DownloadLink({ className, ...props }: ComponentProps<'a'>): ReactNode {
  return <a download {...props} className={clsx(BUTTON, 'px-2.5', className)} />;
}

type IconButtonProps = ComponentProps<'button'> & { icon: LucideIcon; label: string };

export function IconButton({ icon: Icon, label, className, ...props }: IconButtonProps): ReactNode {
  return (
    <button
      type="button"
      aria-label={label}
      title={label}
      {...props}
      className={clsx(BUTTON, 'w-8', className)}
    >
      <Icon aria-hidden />
    </button>
  );
}
