import type { ReactNode } from 'react';

interface PageHeaderProps {
  title: ReactNode;
  description?: ReactNode;
  /** The screen's controls. */
  children?: ReactNode;
}

export function PageHeader({ title, description, children }: PageHeaderProps): ReactNode {
  return (
    <header className="flex flex-wrap items-center justify-between gap-x-6 gap-y-3">
      <div className="user-text">
        <h1 className="text-lg font-semibold tracking-tight">{title}</h1>
        {description && <div className="text-muted">{description}</div>}
      </div>
      {children}
    </header>
  );
}
