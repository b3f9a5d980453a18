/** Runs what a button or a form asks for, and says how it went. */
import type { ComponentChildren, JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { messageOf } from '../../../errors.ts';
import { Notice } from './components.tsx';
import { Untrusted } from './untrusted.tsx';

export interface Action {
  busy: boolean;
  done?: ComponentChildren;
  error?: string;
  /** Runs `work` unless other work is running, and then shows `done`, or the error. */
  run: (work: () => unknown, done?: ComponentChildren) => void;
  /** Shows a message that only the running work can word. */
  say: (done: ComponentChildren) => void;
}

export function useAction(): Action {
  const [state, setState] = useState<Pick<Action, 'busy' | 'done' | 'error'>>({ busy: false });
  const running = useRef(false);
  const run = async (work: () => unknown, done?: ComponentChildren): Promise<void> => {
    if (running.current) return;
    running.current = true;
    setState({ busy: true });
    try {
      await work();
      setState((said) => ({ busy: false, done: done ?? said.done }));
    } catch (error) {
      setState({ busy: false, error: messageOf(error) });
    } finally {
      running.current = false;
    }
  };
  return { ...state, run: (work, done) => void run(work, done), say: (done) => setState({ busy: true, done }) };
}

/** The region is always there, as screen readers announce only what changes inside one. */
export function Outcome({ action: { done, error } }: { action: Pick<Action, 'done' | 'error'> }): JSX.Element {
  return (
    <div class={done || error ? 'outcome' : 'visually-hidden'} aria-live="polite">
      {error && (
        <Notice tone="bad">
          <Untrusted text={error} />
        </Notice>
      )}
      {done && <Notice>{done}</Notice>}
    </div>
  );
}

/** A submit handler that hands over the form's text fields by name. */
export function submitting(handle: (field: (name: string) => string, form: HTMLFormElement) => void) {
  return (event: Event): void => {
    event.preventDefault();
    const form = event.currentTarget as HTMLFormElement;
    const data = new FormData(form);
    handle((name) => String(data.get(name) ?? ''), form);
  };
}
