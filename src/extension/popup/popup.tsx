/** The popup: the latest check, the earlier ones, and the ways to start another. */
import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { browser } from 'wxt/browser';
import { messageOf } from '../../errors.ts';
import { judge } from '../../pipeline/verdict/verdict.ts';
import { AuditButton } from '../audit/audit-button.tsx';
import { AccessNotice } from '../base/ui/access-notice.tsx';
import { Brand, Notice, PAGES } from '../base/ui/components.tsx';
import { DropZone } from '../base/ui/drop-zone.tsx';
import { formatTime, t } from '../base/ui/i18n.ts';
import { Icon } from '../base/ui/icon.tsx';
import { CheckView } from '../check-view/check-view.tsx';
import { checkFile } from '../check/start.ts';
import { useChecks } from '../check/use-check.ts';
import { claimsToBeOriginal, compareWithFile } from '../original/start.ts';
import { isFinished, type Check, type RunningCheck } from '../result/check.ts';
import { describeCheck } from '../result/describe.ts';
import { useKnownSigners } from '../trust/use-trust.ts';
import { AreaButton } from './area-button.tsx';
import './popup.css';

export function Popup(): JSX.Element {
  const checks = useChecks();
  const [chosen, setChosen] = useState<{ id: string; latest: string }>();
  const [error, setError] = useState<string>();
  const [inTab, setInTab] = useState(false);
  useEffect(() => void browser.tabs.getCurrent().then((tab) => setInTab(Boolean(tab))), []);
  const latest = checks?.[0];
  // A new check takes the stage back from an earlier one that the user had chosen.
  const check = (chosen?.latest === latest?.id && checks?.find(({ id }) => id === chosen?.id)) || latest;
  const onFiles = ([file]: File[], target?: Element): void => {
    setError(undefined);
    takeFile(file, target?.closest('.check') ? check : undefined).catch((cause: unknown) => setError(messageOf(cause)));
  };

  return (
    <div class="popup" data-in-tab={inTab || undefined}>
      <header>
        <h1>
          <Brand />
        </h1>
        <nav aria-label={t('ui_pages')}>
          <AreaButton onError={(cause) => setError(messageOf(cause))} />
          <AuditButton />
          {PAGES.map((page) => (
            <a
              key={page}
              class="button quiet small"
              href={`/${page}.html`}
              target="_blank"
              title={t(`ui_page_${page}`)}
              aria-label={t(`ui_page_${page}`)}
            >
              <Icon name={page} />
            </a>
          ))}
        </nav>
      </header>
      <main class="stack">
        {check?.left && isFinished(check) && check.pageUrl && <Notice>{t('popup_left')}</Notice>}
        {check ? <CheckView check={check} /> : checks && <Invitation />}
        <AccessNotice />
        {checks && latest && checks.length > 1 && (
          <Recent checks={checks} shown={check} onChoose={(id) => setChosen({ id, latest: latest.id })} />
        )}
        {error && <p role="alert">{error}</p>}
        <div class="row">
          <DropZone label={t('popup_drop')} onFiles={onFiles} />
          {/* A popup closes when it loses the focus, as it does when a file is dragged from another window. */}
          <a class="small" href="/popup.html" target="_blank">
            {t('popup_in_tab')}
          </a>
        </div>
      </main>
    </div>
  );
}

/** A file is the next picture to check, unless it is the original of the result that it was dropped on. */
async function takeFile(file: File, droppedOn: Check | RunningCheck | undefined): Promise<void> {
  if (droppedOn && isFinished(droppedOn) && (await claimsToBeOriginal(droppedOn, file)))
    await compareWithFile(droppedOn, file);
  else await checkFile(file);
}

function Invitation(): JSX.Element {
  const [keys, setKeys] = useState<string>();
  useEffect(
    () =>
      void browser.commands
        .getAll()
        .then((all) => setKeys(all.find(({ name }) => name === 'verify-picture')?.shortcut)),
    [],
  );
  return (
    <div class="invitation stack">
      <h2>{t('popup_empty_headline')}</h2>
      <p>{t('popup_empty')}</p>
      {keys && <p class="muted">{t('popup_shortcut', { keys })}</p>}
    </div>
  );
}

interface RecentProps {
  checks: (Check | RunningCheck)[];
  shown?: Check | RunningCheck;
  onChoose: (id: string) => void;
}

function Recent({ checks, shown, onChoose }: RecentProps): JSX.Element {
  const { signers = [] } = useKnownSigners();
  return (
    <section class="recent" aria-label={t('popup_recent')}>
      <h3>{t('popup_recent')}</h3>
      <div>
        {checks.map((check) => {
          const done = isFinished(check) ? check : undefined;
          const verdict = done && judge(done.examination.finding, signers);
          const { tone, label: status } = verdict
            ? describeCheck(done, verdict)
            : ({ tone: 'neutral', label: t('view_checking') } as const);
          const label = t('popup_recent_item', { status, time: formatTime(check.checkedAt) });
          return (
            <button
              key={check.id}
              type="button"
              data-tone={tone}
              title={label}
              aria-label={label}
              aria-pressed={check === shown}
              onClick={() => onChoose(check.id)}
            >
              {done?.preview && <img src={done.preview} alt="" />}
              <Icon name={verdict ? tone : 'history'} />
            </button>
          );
        })}
      </div>
    </section>
  );
}
