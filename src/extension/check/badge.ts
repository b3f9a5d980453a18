/** The toolbar badge: the latest check's verdict, on its own tab alone, until that tab moves on. */
import { browser } from 'wxt/browser';
import { aiClaimOf } from '../../pipeline/credentials/wording.ts';
import { judge, type Status } from '../../pipeline/verdict/verdict.ts';
import { STATUS_TONES, type Tone } from '../../pipeline/verdict/wording.ts';
import { t } from '../base/ui/i18n.ts';
import { PICTURE_GONE } from '../page/messages.ts';
import { isFinished } from '../result/check.ts';
import { describeCheck } from '../result/describe.ts';
import { readKnownSigners } from '../trust/store.ts';
import { changeCheck, readChecks, type StoredCheck } from './store.ts';

const BUSY = '…';
const TEXTS: Record<Status, string> = {
  verified: '✓',
  'unknown-signer': '?',
  partial: '≈',
  'signature-only': '?',
  revoked: '✕',
  altered: '!',
  mismatch: '✕',
  invalid: '✕',
  damaged: '~',
  unsupported: '↑',
  'no-seal': '–',
  error: 'err',
};
const COLOURS: Record<Tone, string> = { good: '#0f6638', caution: '#7d4e00', bad: '#ad1f1f', neutral: '#555e6e' };

/** Call it synchronously when the background starts. */
export function clearBadgeOnLeaving(): void {
  // A single-page site changes its address with no new document, for which the browser keeps the badge.
  browser.tabs.onUpdated.addListener((tabId, { url }) => {
    if (url) void leave((stored) => stored.tabId === tabId);
  });
  browser.runtime.onMessage.addListener((raw: { name?: unknown; request?: unknown } | null, { tab }) => {
    if (raw?.name === PICTURE_GONE) void leave(({ tabId, check }) => tabId === tab?.id && check.id === raw.request);
    return false;
  });
}

async function leave(isLeft: (latest: StoredCheck) => boolean): Promise<void> {
  await navigator.locks.request('badge', async () => {
    const [latest] = await readChecks();
    if (!latest || latest.left || !isLeft(latest)) return;
    await setBadge(latest.tabId, '', 'neutral', '');
    await changeCheck(latest.check.id, (now) => now && { ...now, left: true });
  });
}

/** For a check that could not even be stored. */
export function failBadge(tabId: number | undefined): Promise<void> {
  return setBadge(tabId, TEXTS.error, 'neutral', t('badge_title', { headline: t('headline_error') }));
}

/** Marks a new check's tab as busy, and clears the badges of earlier checks. */
export async function claimBadge(tabId: number | undefined): Promise<void> {
  const others = new Set((await readChecks()).map((stored) => stored.tabId).filter((other) => other !== tabId));
  await navigator.locks.request('badge', async () => {
    await Promise.all([...others].map((other) => setBadge(other, '', 'neutral', '')));
    await setBadge(tabId, BUSY, 'neutral', '');
  });
}

export async function refreshBadge(): Promise<void> {
  await navigator.locks.request('badge', async () => {
    const [latest] = await readChecks();
    if (!latest || latest.left || !isFinished(latest.check)) return;
    const { check, tabId } = latest;
    // The browser clears a tab's badge when it navigates, and the verdict is not about the new page.
    if (!(await browser.action.getBadgeText({ tabId }).catch(() => ''))) return;
    const verdict = judge(check.examination.finding, await readKnownSigners().catch(() => []));
    const { headline, tone, subject } = describeCheck(check, verdict);
    const doubted = tone === 'caution' && STATUS_TONES[verdict.status] !== 'caution' && verdict.status !== 'no-seal';
    const text = verdict.status === 'invalid' && tone === 'neutral' ? '?' : TEXTS[verdict.status];
    const claim = subject === 'label' || aiClaimOf(check.examination) === 'signed' ? 'AI' : 'cr';
    await setBadge(
      tabId,
      subject !== 'seal' ? claim : doubted ? `${text}?` : text,
      tone,
      t('badge_title', { headline }),
    );
  });
}

/** The tab may have closed, which is no fault. */
async function setBadge(tabId: number | undefined, text: string, tone: Tone, title: string): Promise<void> {
  await Promise.allSettled([
    browser.action.setBadgeBackgroundColor({ tabId, color: COLOURS[tone] }),
    browser.action.setBadgeTextColor({ tabId, color: '#ffffff' }),
    browser.action.setTitle({ tabId, title: title || t('extension_name') }),
    browser.action.setBadgeText({ tabId, text }),
  ]);
}
