/** One audit of one tab: it collects pictures from every frame, and checks the visible ones first. */
import { browser } from 'wxt/browser';
import { messageOf } from '../../errors.ts';
import { injectEverywhere, sendToFrame, type Frame } from '../base/messaging/frames.ts';
import { sendToOffscreen } from '../base/messaging/offscreen.ts';
import { accessError } from '../check/find-target.ts';
import type { Picture } from '../page/messages.ts';
import { scanPictures } from '../page/scan-messages.ts';
import { failedExamination } from '../result/errors.ts';
import { doubtOf } from '../result/on-screen.ts';
import type { CheckRecord } from '../result/record.ts';
import { auditPicture } from './messages.ts';

export interface AuditItem {
  frame: Frame;
  picture: Picture;
  /** The tab's address when the picture appeared. */
  pageUrl: string;
  record?: CheckRecord;
  busy?: boolean;
  /** How often it has been checked against the screen. */
  looks: number;
  /** Where it stood on screen at the latest look. */
  place?: string;
}

export interface Audit {
  tab: { id: number; url: string; incognito: boolean };
  /** In the order in which they were found. */
  items: AuditItem[];
  state: 'running' | 'stopped' | 'left';
  error?: string;
  stop(): void;
}

const SCAN_INTERVAL_MS = 250;
const SCANS_PER_FRAME_LIST = 8;
/** One picture downloads while another is examined. */
const LANES = 2;
/** Each may lift the page's overlays for a moment. */
const MAX_LOOKS = 3;

export function startAudit(tab: Audit['tab'], onChange: () => void): Audit {
  const id = crypto.randomUUID();
  const audit: Audit = { tab, items: [], state: 'running', stop: () => end('stopped') };
  /** What each frame last had on screen. */
  const screens = new Map<
    number | undefined,
    { visible: string[] } & Record<'whole' | 'still', Record<string, string>>
  >();
  const idleLanes = new Set<() => void>();
  const wakeLanes = (): void => idleLanes.forEach((wake) => wake());
  const scanning = new Set<number | undefined>();
  const isVisible = ({ frame, picture }: AuditItem): boolean =>
    screens.get(frame.frameId)?.visible.includes(picture.key) ?? false;
  /** Undefined unless all of it is on screen, and has stopped scrolling. */
  const placeOf = ({ frame, picture }: AuditItem): string | undefined => screens.get(frame.frameId)?.still[picture.key];
  /** What the page covers or cuts off at one place, it still does a moment later. */
  const isWorthLooking = (item: AuditItem): boolean =>
    placeOf(item) !== undefined && (placeOf(item) !== item.place || isUnseen(item));

  function end(state: Audit['state'], error?: string): void {
    if (audit.state === 'running') Object.assign(audit, { state, error });
    onChange();
  }

  async function scanFrame(frame: Frame, pageUrl: string): Promise<void> {
    if (scanning.has(frame.frameId)) return;
    scanning.add(frame.frameId);
    const scan = await sendToFrame(frame, scanPictures, { audit: id }).catch(() => undefined);
    scanning.delete(frame.frameId);
    const { visible = [], whole = {} } = scan ?? {};
    const before = screens.get(frame.frameId)?.whole;
    const still = Object.fromEntries(Object.entries(whole).filter(([key, place]) => before?.[key] === place));
    screens.set(frame.frameId, { visible, whole, still });
    // A picture that could not be captured at one place has its tries again at the next.
    for (const item of audit.items) if (isUnseen(item) && (placeOf(item) ?? item.place) !== item.place) item.looks = 0;
    if (!scan?.found.length || audit.state !== 'running') return;
    audit.items.push(...scan.found.map((picture) => ({ frame, picture, pageUrl, looks: 0 })));
    wakeLanes();
    onChange();
  }

  async function scanUntilStopped(): Promise<void> {
    let frames: Frame[] = [];
    for (let round = 0; audit.state === 'running'; round++) {
      const now = await browser.tabs.get(tab.id).catch(() => undefined);
      if (!now || siteOf(now.url) !== siteOf(tab.url)) return end('left');
      if (round % SCANS_PER_FRAME_LIST === 0)
        frames = await injectEverywhere(tab.id, '/audit-script.js').catch(() => []);
      if (frames.length === 0) return end('stopped', messageOf(await accessError(tab.url)));
      frames.forEach((frame) => void scanFrame(frame, now.url ?? ''));
      await pause();
      if (!now.active) screens.clear();
    }
  }

  function next(): AuditItem | undefined {
    const free = audit.items.filter(({ busy }) => !busy);
    return (
      free.find((item) => !item.record && isVisible(item)) ??
      free.find((item) => needsScreen(item) && isWorthLooking(item)) ??
      free.find((item) => !item.record)
    );
  }

  /** A pause that newly found pictures cut short. */
  function pauseLane(): Promise<void> {
    return new Promise((resolve) => {
      const wake = (): void => void (idleLanes.delete(wake), resolve());
      idleLanes.add(wake);
      void pause().then(wake);
    });
  }

  async function checkUntilStopped(): Promise<void> {
    while (audit.state === 'running') {
      const item = next();
      if (item?.record) item.place = placeOf(item);
      if (item) await check(item, tab.incognito).then(onChange);
      if (!item || item.looks > 0) await pauseLane();
    }
  }

  void scanUntilStopped();
  for (let lane = 0; lane < LANES; lane++) void checkUntilStopped();
  return audit;
}

export function needsScreen({ record, looks }: AuditItem): boolean {
  return record !== undefined && looks < MAX_LOOKS && isOpen(record);
}

function isUnseen({ record }: AuditItem): boolean {
  return record !== undefined && doubtOf(record) === 'unconfirmed';
}

/** A signed file is not believed until it has been seen on screen, and one that cannot be fetched is captured there. */
function isOpen(record: CheckRecord): boolean {
  const { finding } = record.examination;
  if (finding.kind === 'error') return finding.code === 'unreachable';
  const doubt = doubtOf(record);
  const isSigned = finding.kind !== 'nothing' || 'credentials' in record.examination;
  return isSigned && doubt !== undefined && doubt !== 'animated';
}

async function check(item: AuditItem, incognito: boolean): Promise<void> {
  const { frame, picture, pageUrl } = item;
  const onScreen = item.record !== undefined;
  const target = { frame, picture, pageUrl, incognito, audit: true };
  item.busy = true;
  item.looks += Number(onScreen);
  item.record = await sendToOffscreen(auditPicture, { target, onScreen }).catch((error: unknown): CheckRecord => ({
    id: crypto.randomUUID(),
    checkedAt: new Date().toISOString(),
    method: 'page',
    pageUrl,
    examination: failedExamination(error),
  }));
  item.busy = false;
  // A `data:` address holds the whole picture, which must not pile up.
  if (!isOpen(item.record)) item.picture = { ...item.picture, url: item.record.imageUrl, offered: [] };
}

/** Feeds rewrite their path as they scroll, so only another site counts as leaving. */
function siteOf(url = ''): string | undefined {
  return URL.parse(url)?.origin;
}

function pause(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, SCAN_INTERVAL_MS));
}
