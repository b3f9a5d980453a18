/**
 * The extension in real Chromium: the time from the click to the verdict, and an audit of a long feed.
 *
 *     npm run build && npx tsx test/bench/extension.ts [click|audit] [PICTURES]
 */
import { execFileSync } from 'node:child_process';
import { loadavg } from 'node:os';
import sharp from 'sharp';
import { nodeRuntime } from '../../src/node/runtime.ts';
import { sealFile } from '../../src/pipeline/seal.ts';
import { auditTab, recyclingFeed } from '../browser/harness/audit.ts';
import { launchChecker, openInWindow, until, type Checker } from '../browser/harness/checker.ts';
import { attach, isOffscreen } from '../browser/harness/devtools.ts';
import { KEYS, sealPhoto } from '../browser/harness/pictures.ts';
import { startSite } from '../browser/harness/server.ts';
import { readPhoto } from '../support/photos.ts';

const [part, length = '1000'] = process.argv.slice(2);
const [site, cdn] = await Promise.all([startSite(), startSite('localhost')]);
const pause = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));
const quantile = (values: number[], share: number) =>
  Math.round([...values].sort((a, b) => a - b)[Math.floor(values.length * share)]);

/** From the background's receipt of the click until the verdict's headline is in the popup's document. */
async function timeClick(checker: Checker) {
  await checker.popup.evaluate(`window.shownAt ??= (new MutationObserver(() => {
    const id = document.querySelector('[data-check]:has([role=status][data-status]:not([data-status=checking]))')?.dataset.check;
    if (id) shownAt[id] ??= Date.now();
  }).observe(document.body, { subtree: true, childList: true, attributes: true }), {})`);
  const { id, status, checkedAt } = await checker.rightClick();
  if (status !== 'verified') throw new Error(`The picture came out as ${status}.`);
  return (await checker.popup.evaluate<number>(`shownAt['${id}']`)) - Date.parse(checkedAt);
}

async function clicks() {
  const photo = await sharp(readPhoto('coffee')).resize(1080).jpeg({ quality: 92 }).toBuffer();
  const { bytes } = await sealFile(nodeRuntime(), photo, { privateKey: KEYS.privateKey, caption: 'An espresso' });
  const url = site.serve(
    '/',
    `<img src="${cdn.serve('/photo.jpg', await sharp(bytes).jpeg({ quality: 75 }).toBuffer())}" width=600>`,
  );
  const [cold, warm]: number[][] = [[], []];
  for (let launch = 0; launch < 3; launch++) {
    const checker = await launchChecker();
    await checker.tab.goto(url);
    for (let click = 0; click < 6; click++) {
      await pause(1500);
      (click === 0 ? cold : warm).push(await timeClick(checker));
    }
    await checker.close();
  }
  console.log(
    `Click to verdict, medians: cold ${quantile(cold, 0.5)} ms (${cold}), warm ${quantile(warm, 0.5)} ms (${warm})`,
  );
}

/** After collecting garbage: the heap that the extension's pages share, and resident sets, which hold its workers too. */
async function memory(checker: Checker) {
  const pages = await attach(checker.tab, isOffscreen);
  await pages.send('HeapProfiler.collectGarbage');
  const { usedSize } = await pages.send<{ usedSize: number }>('Runtime.getHeapUsage');
  const session = await checker.context.browser()!.newBrowserCDPSession();
  const ids = (await session.send('SystemInfo.getProcessInfo')).processInfo.map(({ id }) => id);
  const lines = execFileSync('ps', ['-ww', '-o', 'rss=,args=', '-p', ids.join(',')], { encoding: 'utf8' }).split('\n');
  const resident = (some: string[]) => Math.round(some.reduce((sum, line) => sum + (parseInt(line) || 0), 0) / 1000);
  return {
    heapMB: (usedSize / 1e6).toFixed(1),
    extensionProcessMB: resident(lines.filter((line) => line.includes('--extension-process'))),
    browserMB: resident(lines),
  };
}

async function audit(total: number) {
  const [sealed, plain] = await Promise.all(
    [await sealPhoto('coffee'), readPhoto('rocket')].map((bytes) =>
      sharp(bytes).resize(680).jpeg({ quality: 80 }).toBuffer(),
    ),
  );
  // One in ten is sealed. A trailing comment makes every file's bytes its own, so none is answered from memory.
  const picture = site.serve('/feed.jpg', ({ url }, response) => {
    const row = url!.split('?')[1];
    response
      .writeHead(200, { 'cache-control': 'max-age=3600' })
      .end(Buffer.concat([Number(row) % 10 ? plain : sealed, Buffer.from(row)]));
  });
  const checker = await launchChecker();
  const panel = await openInWindow(checker, 'sidepanel.html');
  await checker.tab.goto(site.serve('/feed', recyclingFeed(total, picture)));
  await checker.tab.evaluate(
    'longTasks = []; new PerformanceObserver((list) => longTasks.push(...list.getEntries().map((task) => task.duration))).observe({ type: "longtask" })',
  );
  await auditTab(panel, checker.tabId);
  const counted = async (name: string) => Number(await panel.getAttribute('.progress', `data-${name}`));
  const started = Date.now();
  for (let row = 0, nextSample = total / 10; ; row += 6) {
    await checker.tab.evaluate((top) => scrollTo(0, top), row * 220);
    await until(
      async () =>
        (await counted('total')) >= Math.min(total, row + 6) && (await counted('done')) >= Math.min(total, row - 12),
    );
    const done = await counted('done');
    if (done >= nextSample) {
      console.log(
        JSON.stringify({ done, seconds: Math.round((Date.now() - started) / 1000), ...(await memory(checker)) }),
      );
      nextSample += total / 10;
    }
    if (done === total) break;
  }

  const statuses = await panel.locator('.results li').evaluateAll((all) => all.map((row) => row.dataset.status));
  const longTasks = await checker.tab.evaluate<number[]>('longTasks');
  console.log(`${statuses.length} rows, ${statuses.filter((status) => status === 'verified').length} verified`);
  console.log(
    `${site.requests.filter((url) => url.startsWith('/feed.jpg')).length} requests for pictures, the page's own included`,
  );
  console.log(`${longTasks.length} tasks over 50 ms in the page, the longest ${Math.max(0, ...longTasks)} ms`);
  await checker.close();
}

if (part !== 'audit') await clicks();
if (part !== 'click') await audit(Number(length));
console.log(`Load average: ${loadavg()[1].toFixed(1)}`);
await Promise.all([site.close(), cdn.close()]);
