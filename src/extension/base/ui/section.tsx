/** The parts that full-tab pages are laid out with. */
import type { ComponentChildren, JSX } from 'preact';
import { useId, useState } from 'preact/hooks';
import { t } from './i18n.ts';
import './section.css';

interface Props {
  title: string;
  intro?: string;
  children: ComponentChildren;
}

export function Section({ title, intro, children }: Props): JSX.Element {
  const id = useId();
  return (
    <section class="stack" aria-labelledby={id}>
      <h2 id={id}>{title}</h2>
      {intro && <p class="muted intro">{intro}</p>}
      {children}
    </section>
  );
}

const PAGE_SIZE = 50;

/** A list that may be thousands long, shown a part at a time. `children` makes an `<li>`. */
export function LongList<Item>(props: { items: Item[]; children: (item: Item) => JSX.Element }): JSX.Element {
  const [shown, setShown] = useState(PAGE_SIZE);
  const rest = props.items.length - shown;
  return (
    <>
      {props.items.length > 0 && <ul class="rows">{props.items.slice(0, shown).map(props.children)}</ul>}
      {rest > 0 && (
        <button type="button" onClick={() => setShown(shown + PAGE_SIZE)}>
          {t('ui_show_more', { count: rest })}
        </button>
      )}
    </>
  );
}

/** Asks before something that cannot be undone. The safe answer has the focus. */
export function ConfirmButton(props: { label: string; question: string; onConfirm: () => void }): JSX.Element {
  const id = useId();
  const dialog = (): HTMLDialogElement => document.getElementById(id) as HTMLDialogElement;
  return (
    <>
      <button type="button" class="danger" onClick={() => dialog().showModal()}>
        {props.label}
      </button>
      <dialog id={id} aria-labelledby={`${id}-question`}>
        <form method="dialog" class="stack">
          <p id={`${id}-question`}>{props.question}</p>
          <div class="row end">
            <button>{t('ui_keep')}</button>
            <button class="danger" onClick={props.onConfirm}>
              {props.label}
            </button>
          </div>
        </form>
      </dialog>
    </>
  );
}
