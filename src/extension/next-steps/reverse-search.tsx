/** Links to reverse image search. Each says what it sends, and sends nothing until it is clicked. */
import type { JSX, TargetedMouseEvent } from 'preact';
import { browser } from 'wxt/browser';
import { Outcome, useAction } from '../base/ui/action.tsx';
import { t } from '../base/ui/i18n.ts';
import { Icon } from '../base/ui/icon.tsx';
import { Untrusted } from '../base/ui/untrusted.tsx';
import { readCapture } from '../engine/paint.ts';
import type { Check } from '../result/check.ts';
import type { CheckRecord } from '../result/record.ts';
import { searchableAddress, searchLinks } from './engines.ts';

export function ReverseSearch({ check }: { check: CheckRecord & Partial<Check> }): JSX.Element {
  const action = useAction();
  const address = searchableAddress(check);
  const { preview, incognito } = check;
  // A link would open in an ordinary window, with its cookies and its history.
  const openPrivately = (event: TargetedMouseEvent<HTMLAnchorElement>): void => {
    event.preventDefault();
    const url = event.currentTarget.href;
    action.run(() => browser.windows.create({ url, incognito: true }));
  };
  return (
    <section class="stack reverse-search">
      <h3>{t('steps_search')}</h3>
      <p class="small">
        {t(address ? 'steps_search_sends' : 'steps_search_upload')}{' '}
        {address && (
          <span class="muted">
            <Untrusted text={address} />
          </span>
        )}
      </p>
      <div class="row">
        {searchLinks(address).map(({ name, url }) => (
          <a
            key={name}
            class="button small"
            href={url}
            target="_blank"
            rel="noreferrer"
            onClick={incognito ? openPrivately : undefined}
          >
            {name}
          </a>
        ))}
        {preview && (
          <button type="button" class="quiet small" onClick={() => action.run(() => copy(preview), t('steps_copied'))}>
            <Icon name="copy" />
            {t('steps_copy')}
          </button>
        )}
      </div>
      <Outcome action={action} />
    </section>
  );
}

/** The reduced picture, which has none of the file's metadata. Any `await` before the write would lose the click. */
function copy(preview: string): Promise<void> {
  const png = fetch(preview)
    .then((response) => response.blob())
    .then(async (picture) => (await readCapture(picture)).canvas.convertToBlob());
  return navigator.clipboard.write([new ClipboardItem({ 'image/png': png })]);
}
