import type { UseQueryResult } from '@tanstack/react-query';
import clsx from 'clsx';
import { CircleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from './button';
import { EmptyState } from './empty-state';
import { Notice } from './notice';
import { Prose } from './prose';

export function Skeleton({ className = 'h-40' }: { className?: string }): ReactNode {
  return (
    <div
      role="status"
      aria-label="Loading"
      className={clsx('bg-subtle rounded-lg motion-safe:animate-pulse', className)}
    />
  );
}

export function CardSkeleton(): ReactNode {
  return <Skeleton className="m-4 h-20" />;
}

export function PageSkeleton(): ReactNode {
  return (
    <>
      <Skeleton className="h-22" />
      <Skeleton className="h-48" />
      <Skeleton className="h-80" />
    </>
  );
}

interface LoadedProps<T> {
  query: UseQueryResult<T>;
  /** Completes "Could not load …". */
  what: string;
  placeholder?: ReactNode;
  children: (data: T) => ReactNode;
}

/** Draws a query's data once there is any, and keeps it on screen while it is fetched again. */
export function Loaded<T>({ query, what, placeholder = <Skeleton />, children }: LoadedProps<T>): ReactNode {
  const retry = <Button onClick={() => void query.refetch()}>Try again</Button>;
  if (query.data !== undefined) {
    return (
      <>
        {query.error && (
          <Notice tone="warn" action={retry}>
            Could not refresh {what}. <Prose>{query.error.message}</Prose>
          </Notice>
        )}
        {children(query.data)}
      </>
    );
  }
  if (!query.error) return placeholder;
  return (
    <div role="alert">
      <EmptyState icon={CircleAlert} title={`Could not load ${what}`} action={retry}>
        <Prose>{query.error.message}</Prose>
      </EmptyState>
    </div>
  );
}
