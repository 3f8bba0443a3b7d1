// Small pieces that several screens use.
import { type ComponentChildren, createContext } from 'preact';
import { useContext, useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Marks, Words } from '../protocol.ts';
import { Refused } from './connection.ts';

export const WordsContext = createContext({} as Words);
export const useWords = (): Words => useContext(WordsContext);

/** Runs one request at a time, and keeps what went wrong with the last. */
export function useRequest() {
  const words = useWords();
  const [state, setState] = useState<{ isBusy?: boolean; failure?: string }>({});
  async function run(work: () => Promise<unknown>): Promise<void> {
    setState({ isBusy: true });
    await work().then(
      () => setState({}),
      (error) => setState({ failure: error instanceof Refused ? error.message : words.notSent }),
    );
  }
  return { ...state, run, clear: () => setState(({ isBusy }) => ({ isBusy })) };
}

export const Alert = ({ text }: { text?: string }) => (
  <p class="alert" role="alert">
    {text}
  </p>
);

/** A tap that comes this soon after another was not meant for what the first one brought up. */
export const DOUBLE_TAP_MS = 350;

/** A question that must be answered or dismissed before anything else. */
export function Dialog(props: { question: string; onDismiss(): void; children: ComponentChildren }) {
  const dialog = useRef<HTMLDialogElement>(null);
  const [isReady, setReady] = useState(false);
  useLayoutEffect(() => {
    const timer = setTimeout(() => setReady(true), DOUBLE_TAP_MS);
    const [element, opener] = [dialog.current, document.activeElement as HTMLElement | null];
    element?.showModal();
    return () => {
      clearTimeout(timer);
      element?.close();
      opener?.focus({ preventScroll: true });
    };
  }, []);
  return (
    // biome-ignore lint/a11y/useKeyWithClickEvents: Escape fires onCancel. The click is on the backdrop.
    <dialog
      ref={dialog}
      aria-label={props.question}
      onCancel={props.onDismiss}
      onClick={({ target }) => isReady && target === dialog.current && props.onDismiss()}
    >
      <div class={isReady ? undefined : 'opening'}>
        <p>{props.question}</p>
        <div class="buttons">{props.children}</div>
      </div>
    </dialog>
  );
}

const ICONS = {
  back: 'M15 5l-7 7 7 7',
  on: 'M9 5l7 7-7 7',
  first: 'M17 5l-7 7 7 7M6 5v14',
  last: 'M7 5l7 7-7 7M18 5v14',
  flip: 'M8 19V5M4 9l4-4 4 4M16 5v14M12 15l4 4 4-4',
};

/** With no `onClick` it looks disabled, but keeps the keyboard's focus. */
export function IconButton(props: { icon: keyof typeof ICONS; label: string; onClick?: () => void }) {
  return (
    <button
      type="button"
      class={`icon ${props.icon}`}
      aria-label={props.label}
      title={props.label}
      aria-disabled={!props.onClick}
      onClick={props.onClick}
    >
      <svg viewBox="0 0 24 24" aria-hidden="true">
        <path d={ICONS[props.icon]} />
      </svg>
    </button>
  );
}

/** Runs the handler of a key, unless a field or the board has a use for it. */
export function useKeys(handlers: Record<string, (() => void) | undefined>): void {
  useLayoutEffect(() => {
    function onKey(event: KeyboardEvent): void {
      const { key, target, altKey, ctrlKey, metaKey, defaultPrevented } = event;
      const isTaken = defaultPrevented || (target instanceof Element && target.closest('select, dialog'));
      if (!(key in handlers) || isTaken || altKey || ctrlKey || metaKey) return;
      event.preventDefault();
      handlers[key]?.();
    }
    addEventListener('keydown', onKey);
    return () => removeEventListener('keydown', onKey);
  });
}

/** What the colours on the board mean. */
export function Key({ arrows = [], targets = [] }: Marks) {
  const words = useWords();
  return (
    <p class="key">
      {arrows
        .filter(({ name }) => name)
        .map(({ kind, name }) => (
          <span key={kind} class={kind}>
            {name}
          </span>
        ))}
      {targets.length > 0 && <span class="target">{words.target}</span>}
    </p>
  );
}

export const Lines = ({ lines }: { lines: string[] }) => (
  <>
    {lines.map((line, index) => (
      <p key={index}>{line}</p>
    ))}
  </>
);
