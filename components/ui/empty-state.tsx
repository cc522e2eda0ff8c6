import type { LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';

interface EmptyStateProps {
  icon: LucideIcon;
  title: string;
  action?: ReactNode;
  children?: ReactNode;
}

export function EmptyState({ icon: Icon, title, action, children }: EmptyStateProps): ReactNode {
  return (
    <div className="flex flex-col items-center px-4 py-10 text-center">
      <span className="bg-subtle text-muted mb-3 rounded-lg p-2">
        <Icon aria-hidden className="size-4.5" />
      </span>
      <p className="user-text font-semibold">{title}</p>
      {children && <div className="text-muted user-text mt-1 max-w-lg">{children}</div>}
      {action && <div className="mt-4 flex w-full justify-center">{action}</div>}
    </div>
  );
}
