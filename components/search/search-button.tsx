import type { ServerStatus } from '@/lib/model/shapes/overview';
import { Search } from 'lucide-react';
import { useRouter } from 'next/navigation';
import { useEffect, useEffectEvent, useRef, useState, useSyncExternalStore, type ReactNode } from 'react';
import { flushSync } from 'react-dom';
import { Palette } from './palette';

const subscribeToNothing = (): (() => void) => () => undefined;

function useShortcutLabel(): string {
  return useSyncExternalStore(
    subscribeToNothing,
    () => (/Mac|iPhone|iPad/.test(navigator.userAgent) ? '⌘ K' : 'Ctrl K'),
    () => 'Ctrl K',
  );
}

interface SearchButtonProps {
  status: ServerStatus | undefined;
  onNavigate: () => void;
}

export function SearchButton({ status, onNavigate }: SearchButtonProps): ReactNode {
  const router = useRouter();
  const dialog = useRef<HTMLDialogElement>(null);
  const [openings, setOpenings] = useState(0);
  const shortcut = useShortcutLabel();

  function show(): void {
    // Drawn at once and afresh, or the first letters typed would be lost.
    flushSync(() => setOpenings((count) => count + 1));
    dialog.current?.showModal();
    dialog.current?.querySelector('input')?.focus();
  }

  const toggle = useEffectEvent((event: KeyboardEvent): void => {
    if (!(event.ctrlKey || event.metaKey) || event.shiftKey || event.key.toLowerCase() !== 'k') return;
    event.preventDefault();
    if (dialog.current?.open) dialog.current.close();
    else show();
  });

  useEffect(() => {
    window.addEventListener('keydown', toggle);
    return () => window.removeEventListener('keydown', toggle);
  }, []);

  function go(href: string): void {
    dialog.current?.close();
    onNavigate();
    router.push(href);
  }

  return (
    <>
      <button
        type="button"
        aria-label="Search"
        aria-keyshortcuts="Control+K Meta+K"
        onClick={show}
        className="text-muted hover:text-ink md:bg-page flex h-8 shrink-0 items-center gap-2.5 rounded-md border px-2 md:px-2.25"
      >
        <Search aria-hidden className="size-4" />
        <span className="max-md:hidden">Search</span>
        <kbd className="ml-auto font-sans text-xs max-md:hidden">{shortcut}</kbd>
      </button>
      <dialog
        ref={dialog}
        aria-label="Search"
        onClick={(event) => event.target === dialog.current && dialog.current.close()}
        className="bg-surface text-ink mx-auto mt-[12dvh] w-[min(40rem,100vw-2rem)] max-w-none overflow-clip rounded-xl border shadow-2xl backdrop:bg-black/40"
      >
        {openings > 0 && <Palette key={openings} status={status} onPick={go} />}
      </dialog>
    </>
  );
}
