/** One audited picture. Choosing it scrolls the page to the picture. */
import type { JSX } from 'preact';
import { browser } from 'wxt/browser';
import type { ContentMatch, Thumbnail } from '../../compare/content-match.ts';
import type { Pixels } from '../../image/pixels.ts';
import { drawCells, whitePicture } from '../../pipeline/evidence/drawing.ts';
import type { Verdict } from '../../pipeline/verdict/verdict.ts';
import { sendToFrame } from '../base/messaging/frames.ts';
import { send } from '../base/messaging/protocol.ts';
import { t } from '../base/ui/i18n.ts';
import { Icon } from '../base/ui/icon.tsx';
import { SignerName } from '../base/ui/signer-name.tsx';
import { Untrusted } from '../base/ui/untrusted.tsx';
import { Drawn } from '../check-view/drawn.tsx';
import { startPictureCheck } from '../check/messages.ts';
import { ClaimChips } from '../credentials/chips.tsx';
import { revealPicture } from '../page/scan-messages.ts';
import { describeCheck } from '../result/describe.ts';
import type { CheckRecord } from '../result/record.ts';
import { signedKind } from '../result/seals.ts';
import { needsScreen, type Audit, type AuditItem } from './audit.ts';

interface Props {
  tab: Audit['tab'];
  item: AuditItem;
  record: CheckRecord;
  verdict: Verdict;
  onError: (error: unknown) => void;
}

export function Row({ tab, item, record, verdict, onError }: Props): JSX.Element {
  const { headline, explanation, tone, proof } = describeCheck(record, verdict);
  const { frame, picture, pageUrl } = item;

  const reveal = async (): Promise<void> => {
    await browser.tabs.update(tab.id, { active: true });
    // The looks that it had while it scrolled past do not count against this one.
    item.looks = 0;
    if (!(await sendToFrame(frame, revealPicture, { key: picture.key }).catch(() => false)))
      throw new Error(t('audit_gone'));
  };
  const checkFully = async (): Promise<void> => {
    browser.action.openPopup().catch(() => undefined);
    await reveal();
    await send(startPictureCheck, { frame, key: picture.key, pageUrl, incognito: tab.incognito });
  };

  return (
    <li data-tone={tone} data-status={verdict.status}>
      <button type="button" class="result" title={t('audit_show')} onClick={() => reveal().catch(onError)}>
        <span class="copies">
          {record.preview ? <img src={record.preview} alt="" loading="lazy" /> : <Icon name="picture" />}
          {'signer' in verdict && verdict.content && <SignedPicture content={verdict.content} />}
        </span>
        <span>
          <strong>
            <Icon name={tone} />
            {headline}
          </strong>
          {'signer' in verdict && (
            <span>
              {verdict.content && verdict.content.match !== 'same' && `${t('view_key_of_other')}: `}
              {verdict.gap && `${t('view_key_of_unproven')}: `}
              <SignerName signer={verdict.signer} />
            </span>
          )}
          {proof && !record.notes?.includes('unconfirmed') && <span class="proof">{proof}</span>}
          <ClaimChips record={record} />
          <span class="muted small">
            <Untrusted text={remarkOn(item, verdict, explanation) ?? nameOf(record)} />
          </span>
        </span>
      </button>
      <button type="button" class="quiet small" onClick={() => checkFully().catch(onError)}>
        {t('audit_full_check')}
      </button>
    </li>
  );
}

/** At its own size, as a thousand rows would otherwise hold a thousand large drawings. */
function SignedPicture({ content }: { content: ContentMatch }): JSX.Element {
  const label = t(`signed_${signedKind(content)}`);
  return <Drawn source={content.signed} draw={drawAsIs} alt={label} title={label} />;
}

function drawAsIs(thumbnail: Thumbnail): Pixels {
  const picture = whitePicture(thumbnail.width, thumbnail.height);
  drawCells(picture, thumbnail, { left: 0, top: 0, right: picture.width, bottom: picture.height });
  return picture;
}

function remarkOn(item: AuditItem, { status }: Verdict, explanation: string): string | undefined {
  const { notes = [], method } = item.record ?? {};
  if (status === 'error') return needsScreen(item) ? t('audit_waiting') : explanation;
  if (status !== 'no-seal' && notes.includes('unconfirmed')) return t('audit_unconfirmed');
  if (status !== 'no-seal' && notes.includes('partial')) return t('audit_partial');
  if (status !== 'verified' && notes.includes('covered')) return t('audit_covered');
  return method === 'capture' ? t('source_capture') : undefined;
}

function nameOf({ imageUrl = '' }: CheckRecord): string {
  const url = URL.parse(imageUrl);
  return url && /^(https?|file):$/.test(url.protocol)
    ? url.pathname.split('/').at(-1) + url.search || url.host
    : t('audit_canvas');
}
