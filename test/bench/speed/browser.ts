/** The two extensions in real Chromium: the time from the click to the verdict, and an audit of a long feed. */
import { execFileSync } from 'node:child_process';
import { setTimeout as pause } from 'node:timers/promises';
import sharp from 'sharp';
import { auditTab, recyclingFeed } from '../../browser/harness/audit.ts';
import { launchChecker, openInWindow, until, type Checker } from '../../browser/harness/checker.ts';
import { attach, isOffscreen } from '../../browser/harness/devtools.ts';
import { startSite, type Site } from '../../browser/harness/server.ts';
import type { Build } from './builds.ts';
import { feedFile } from './pictures.ts';
import type { Cost, Sample } from './samples.ts';
import { startLibrary } from './warm.ts';

const WARM_CLICKS = 2;
/** Lets the browser finish what it was doing. */
const SETTLE_MS = 2500;
/** A quick hand's time from the menu's opening to its item. */
const MENU_MS = 700;

async function sealedBy(build: Build, photo: string) {
  const library = startLibrary(build);
  return (await library.seal(await feedFile(photo)).finally(library.stop)).bytes;
}

async function withChecker<Result>(build: Build, work: (checker: Checker, site: Site, cdn: Site) => Promise<Result>) {
  const [site, cdn] = await Promise.all([startSite(), startSite('localhost')]);
  const checker = await launchChecker({ path: build.extension });
  return work(checker, site, cdn).finally(() => Promise.all([checker.close(), site.close(), cdn.close()]));
}

async function processesOf(checker: Checker) {
  const session = await checker.context.browser()!.newBrowserCDPSession();
  return (await session.send('SystemInfo.getProcessInfo').finally(() => session.detach())).processInfo;
}

/** Of all the browser's processes together. */
async function processorTime(checker: Checker) {
  return 1000 * (await processesOf(checker)).reduce((sum, { cpuTime }) => sum + cpuTime, 0);
}

/** From the background's receipt of the click until the verdict's headline is in the popup's document. */
async function timeClick(checker: Checker, menuMs: number): Promise<Cost & { status: string }> {
  await checker.popup.evaluate(`window.shownAt ??= (new MutationObserver(() => {
    const id = document.querySelector('[data-check]:has([role=status][data-status]:not([data-status=checking]))')?.dataset.check;
    if (id) shownAt[id] ??= Date.now();
  }).observe(document.body, { subtree: true, childList: true, attributes: true }), {})`);
  await pause(SETTLE_MS);
  const used = await processorTime(checker);
  const { id, status, checkedAt } = await checker.verdictOf(async () => {
    await checker.tab.mouse.click(200, 200, { button: 'right' });
    await pause(menuMs);
    await checker.chooseMenuItem();
  });
  const processor = (await processorTime(checker)) - used;
  return {
    wall: (await checker.popup.evaluate<number>(`shownAt['${id}']`)) - Date.parse(checkedAt),
    processor,
    status,
  };
}

export async function measureClicks(builds: Build[], [photo]: string[], launches: number): Promise<Sample[]> {
  const files = await Promise.all(builds.map(async (build) => feedFile(await sealedBy(build, photo))));
  const samples: Sample[] = [];
  for (let launch = 0; launch < 2 * launches; launch++) {
    const [task, menuMs] =
      launch % 2 ? [`first click, after ${MENU_MS} ms in the menu`, MENU_MS] : ['first click, chosen at once', 0];
    for (const [index, build] of builds.entries()) {
      await withChecker(build, async (checker, site, cdn) => {
        await checker.tab.goto(site.serve('/', `<img src="${cdn.serve('/photo.jpg', files[index])}" width=600>`));
        samples.push({ task, by: build.name, ...(await timeClick(checker, menuMs)) });
        for (let click = 0; click < WARM_CLICKS && menuMs === 0; click++) {
          samples.push({ task: 'later clicks', by: build.name, ...(await timeClick(checker, 0)) });
        }
      });
    }
  }
  return samples;
}

/** The resident memory of the extension's process, which holds its workers too, after collecting its pages' garbage. */
async function extensionMemory(checker: Checker) {
  await (await attach(checker.tab, isOffscreen)).send('HeapProfiler.collectGarbage');
  const ids = (await processesOf(checker)).map(({ id }) => id);
  const lines = execFileSync('ps', ['-ww', '-o', 'rss=,args=', '-p', ids.join(',')], { encoding: 'utf8' }).split('\n');
  const kilobytes = lines.filter((line) => line.includes('--extension-process')).map((line) => parseInt(line));
  return (kilobytes.reduce((sum, size) => sum + size, 0) * 1024) / 1e6;
}

async function audit(checker: Checker, site: Site, [sealed, plain]: Buffer[], total: number) {
  // One in ten is sealed. A trailing comment makes every file's bytes its own, so none is answered from memory.
  const picture = site.serve('/feed.jpg', ({ url }, response) => {
    const row = url!.split('?')[1];
    response
      .writeHead(200, { 'cache-control': 'max-age=3600' })
      .end(Buffer.concat([Number(row) % 10 ? plain : sealed, Buffer.from(row)]));
  });
  const panel = await openInWindow(checker, 'sidepanel.html');
  await checker.tab.goto(site.serve('/feed', recyclingFeed(total, picture)));
  await checker.tab.evaluate(
    'longTasks = []; new PerformanceObserver((list) => longTasks.push(...list.getEntries())).observe({ type: "longtask" })',
  );
  await pause(SETTLE_MS);
  const [started, used] = [performance.now(), await processorTime(checker)];
  await auditTab(panel, checker.tabId);
  const progress = () =>
    panel.evaluate<{ total: string; done: string }>('({ ...document.querySelector(".progress").dataset })');
  const memory: number[] = [];
  // The reader scrolls on by six pictures once those are listed, and stays at most 18 ahead of the checks.
  for (let row = 0, done = 0; done < total; row += 6) {
    await checker.tab.evaluate((top) => scrollTo(0, top), row * 220);
    await until(async () => {
      const now = await progress();
      done = Number(now.done);
      return Number(now.total) >= Math.min(total, row + 6) && done >= Math.min(total, row - 12);
    });
    if (done >= ((memory.length + 1) * total) / 10) memory.push(await extensionMemory(checker));
  }
  const cost = { wall: performance.now() - started, processor: (await processorTime(checker)) - used };
  const statuses = await panel.locator('.results li').evaluateAll((all) => all.map((row) => row.dataset.status));
  const facts = [
    `${statuses.length} rows`,
    `${statuses.filter((status) => status === 'verified').length} verified`,
    `${site.requests.filter((url) => url.startsWith('/feed.jpg')).length} requests`,
    `${await checker.tab.evaluate('longTasks.length')} long tasks`,
    `${Math.round(memory[0])} MB at first`,
  ];
  return { ...cost, peak: Math.max(...memory), status: facts.join(', ') };
}

export async function measureAudit(builds: Build[], photos: string[], total: number): Promise<Sample[]> {
  const samples: Sample[] = [];
  for (const build of builds) {
    const sources = [await sealedBy(build, photos[0]), photos.at(-1)];
    const files = await Promise.all(
      sources.map((source) => sharp(source).resize(680).jpeg({ quality: 80 }).toBuffer()),
    );
    const cost = await withChecker(build, (checker, site) => audit(checker, site, files, total));
    samples.push({ task: `an audit of ${total} pictures`, by: build.name, ...cost });
  }
  return samples;
}
