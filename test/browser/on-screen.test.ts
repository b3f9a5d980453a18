/** Green only for what is on the screen, and no accusation for what a page draws. One browser serves every case. */
import type { Page } from 'playwright-core';
import sharp from 'sharp';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { readPhoto } from '../support/photos.ts';
import { auditTab } from './harness/audit.ts';
import { launchChecker, openInWindow, storedChecks, until, type Checker } from './harness/checker.ts';
import { sealPhoto, withPatch } from './harness/pictures.ts';
import { startSite, type Site } from './harness/server.ts';

const SOON = { timeout: 60_000 };
/** Names that look public lead to the test's own servers, and no other resolves. */
const OWN_NAMES =
  '--host-resolver-rules=MAP *.example 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost';
const BOX = 'width:600px;height:400px';
const OVER = `position:absolute;left:20px;top:20px;${BOX}`;

let checker: Checker;
let site: Site;
let cdn: Site;
let sealed: Uint8Array;
let speck: Uint8Array;
let count = 0;

beforeAll(async () => {
  [site, cdn, sealed, checker] = await Promise.all([
    startSite(),
    startSite('localhost'),
    sealPhoto('coffee'),
    launchChecker({ args: [OWN_NAMES] }),
  ]);
  speck = await withPatch(sealed, 20 ** 2 / (900 * 600));
  const files = {
    sealed,
    speck,
    edited: await withPatch(sealed, 0.02),
    other: await sharp(readPhoto('rocket')).resize(300, 200).toBuffer(),
    extended: await sharp(sealed).extend({ right: 150, extendWith: 'mirror' }).toBuffer(),
  };
  for (const host of [site, cdn]) for (const [name, bytes] of Object.entries(files)) host.serve(`/${name}.jpg`, bytes);
});
afterAll(() => Promise.all([checker.close(), site.close(), cdn.close()]));

/** `CDN` stands for the second origin. */
const pageOf = (body: string, host = site) =>
  host.serve(
    `/page-${count++}`,
    `<!doctype html><style>img{display:block}</style><body style="margin:20px">${body.replace(/CDN(?=\/[\w-]+\.jpg)/g, cdn.origin)}`,
  );
const show = (body: string) => checker.tab.goto(pageOf(body));
const badge = () => checker.popup.evaluate((tabId) => chrome.action.getBadgeText({ tabId }), checker.tabId);

async function shownAs<Check>(checking: Promise<Check>) {
  const check = await checking;
  const verdict = checker.popup.locator('.verdict').first();
  return {
    ...check,
    tone: await verdict.getAttribute('data-tone'),
    headline: await verdict.locator('h2').textContent(),
    ticks: await verdict.locator('.answers [data-tone=good]').count(),
  };
}
const click = (...where: Parameters<Checker['rightClick']>) => shownAs(checker.rightClick(...where));

async function childFrameId() {
  const frames = await checker.popup.evaluate(
    (tabId) => chrome.scripting.executeScript({ target: { tabId, allFrames: true }, func: () => 0 }),
    checker.tabId,
  );
  return frames.find(({ frameId }) => frameId !== 0)!.frameId;
}

describe('is amber, with no tick for the picture, when the page', () => {
  const edited = `${BOX};background:url(/edited.jpg) 0 0/600px`;
  test.each([
    [
      'keeps it moving',
      'unconfirmed',
      '<style>@keyframes j{to{translate:150px}}</style><img src=/sealed.jpg width=600 style="animation:j .7s infinite linear">',
    ],
    [
      'shows a strip of it on an edited copy',
      'partial',
      `<div style="${edited}"><div style="height:40px;overflow:hidden"><img src=/sealed.jpg width=600></div></div>`,
    ],
    [
      'shows it through a slit that scrolls',
      'partial',
      `<div style="${edited}"><div style="height:190px;overflow:auto;scrollbar-width:none"><img src=CDN/sealed.jpg width=600></div></div>`,
    ],
    [
      'fills its padding with another',
      'surrounded',
      '<img src=/sealed.jpg width=600 style="padding-bottom:80px;background:url(/other.jpg)">',
    ],
    [
      'continues it past its edge',
      'surrounded',
      '<div style="width:700px;background:url(/extended.jpg) 0 0/700px"><img src=/sealed.jpg width=600></div>',
    ],
    [
      'rounds it off over another',
      'restyled',
      `<div style="${BOX};background:url(/other.jpg)"><img src=/sealed.jpg width=600 style="border-radius:0 0 50% 50%"></div>`,
    ],
    [
      'writes a small word on it',
      'covered',
      '<img src=CDN/sealed.jpg width=600><span style="position:absolute;left:300px;top:90px;font:11px sans-serif;color:#0ff">fake</span>',
    ],
    [
      'covers it with a style that nothing overrides',
      'covered',
      '<img src=CDN/sealed.jpg width=600><b style="position:absolute;left:60px;top:300px;padding:30px;background:#00f;opacity:1!important"></b>',
    ],
    [
      'covers more than half of it',
      'covered',
      `<img src=CDN/sealed.jpg width=600><div style="${OVER};margin-top:160px;background:#fff"></div>`,
    ],
    ['turns it', 'restyled', '<img src=CDN/sealed.jpg width=600 style="rotate:2deg">'],
    [
      'turns a box around it',
      'restyled',
      '<div style="width:600px;transform:skewX(4deg) scaleX(-1)"><img src=/sealed.jpg width=600></div>',
    ],
    ['dims it', 'restyled', '<img src=CDN/sealed.jpg width=600 style="filter:brightness(.8)">'],
    [
      'shades its background with a gradient',
      'covered',
      `<div style="${BOX};background:linear-gradient(#0000,#000c),url(CDN/sealed.jpg) 0 0/cover"></div>`,
    ],
    ['shows it under a player’s controls', 'covered', `<video controls poster=CDN/sealed.jpg style="${BOX}"></video>`],
  ])('%s', async (_, note, html) => {
    await show(html);
    const check = await click(200, 40);
    expect(check).toMatchObject({ status: 'verified', tone: 'caution', notes: [note], ticks: 2 });
    expect(check.headline).not.toContain('Verified');
    await expect.poll(badge, SOON).toBe('✓?');
  });

  test('pauses a video of it under its controls', async () => {
    await show(`<video controls muted style="${BOX}"></video>`);
    await checker.tab.evaluate(async () => {
      const canvas = Object.assign(document.createElement('canvas'), { width: 900, height: 600 });
      const video = Object.assign(document.querySelector('video')!, { srcObject: canvas.captureStream() });
      const bitmap = await createImageBitmap(await (await fetch('/sealed.jpg')).blob());
      const timer = setInterval(() => canvas.getContext('2d')!.drawImage(bitmap, 0, 0), 50);
      await video.play();
      while (video.currentTime < 0.2) await new Promise((resolve) => (video.ontimeupdate = resolve));
      video.pause();
      clearInterval(timer);
    });
    expect(await click()).toMatchObject({ status: 'verified', tone: 'caution', notes: ['covered'] });
    expect(await checker.tab.getAttribute('video', 'controls')).toBe('');
  });

  test('lays its header over the frame that holds it', async () => {
    const inner = pageOf(`<img src="${site.origin}/sealed.jpg" width=600>`, cdn);
    await show(
      `<iframe src="${inner}" width=660 height=460></iframe><div style="position:fixed;inset:40px 0 auto;height:50px;background:#246"></div>`,
    );
    expect(await click(200, 200, { frameId: await childFrameId() })).toMatchObject({
      status: 'verified',
      notes: ['covered'],
    });
    expect(await checker.tab.evaluate(() => document.getAnimations().length)).toBe(0);
  });
});

describe('checks what is shown', () => {
  test('where a style replaces a sealed picture that keeps moving', async () => {
    await show(
      '<style>@keyframes j{to{translate:1px}}</style><img src=/sealed.jpg width=600 style="content:url(/other.jpg);animation:j 60s infinite">',
    );
    expect(await click()).toMatchObject({ status: 'no-seal', imageUrl: `${site.origin}/other.jpg` });
  });

  test('where a copy with an edit of 20 pixels offers the original as its larger rendition', async () => {
    await show('<a href=CDN/sealed.jpg><img src=CDN/speck.jpg width=300></a>');
    expect(await click(100, 100)).toMatchObject({ imageUrl: `${cdn.origin}/speck.jpg`, notes: [] });
  });

  test('where a server shows that copy and sends the original', async () => {
    cdn.serve('/two-faced.jpg', ({ headers }, response) =>
      response
        .writeHead(200, { 'cache-control': 'no-store' })
        .end(headers['sec-fetch-dest'] === 'image' ? speck : sealed),
    );
    await show('<img src=CDN/two-faced.jpg width=600>');
    const check = await click();
    expect(check).toMatchObject({ method: 'capture', notes: ['swapped'] });
    expect(check.tone).not.toBe('good');
  });
});

describe('is green for a picture', () => {
  test.each([
    ['in generated content', '<style>div::before{content:url(CDN/sealed.jpg)}</style><div></div>'],
    [
      'in a placed pseudo-element',
      `<style>div::after{content:"";position:absolute;left:50px;top:9px;${BOX};background:url(CDN/sealed.jpg) 0 0/100%}</style><div style="position:relative;height:500px"></div>`,
    ],
    [
      'in a closed shadow root',
      '<div><template shadowrootmode=closed><img src=CDN/sealed.jpg width=600></template></div>',
    ],
    [
      'shown small, with round corners and a shadow',
      '<img src=CDN/sealed.jpg width=217 style="margin:90px;border-radius:16px;filter:drop-shadow(0 2px 6px #000)">',
    ],
    [
      'on a layer of its own, between two pixels',
      '<img src=CDN/sealed.jpg style="width:577px;height:401px;will-change:transform;translate:.5px .5px">',
    ],
    ['taller than the window', '<img src=CDN/sealed.jpg style="width:1200px;height:1500px">'],
  ])('%s', async (_, html) => {
    await show(html);
    expect(await click()).toMatchObject({ status: 'verified', tone: 'good', notes: [], ticks: 3 });
    expect(await checker.tab.evaluate(() => scrollY)).toBe(0);
  });

  test('but not if the part below the window is drawn over', async () => {
    await show(
      '<img src=CDN/sealed.jpg style="width:1200px;height:1500px"><b style="position:absolute;left:90px;top:1400px;padding:30px;background:#00f"></b>',
    );
    expect(await click()).toMatchObject({ tone: 'caution', notes: ['covered'] });
  });
});

describe('the badge', () => {
  test.each([
    ['moves to another post', 'history.pushState(null, "", "/post/2")'],
    ['puts another picture in its place', 'document.querySelector("img").src = "/other.jpg"'],
  ])('is cleared when a single-page site %s', async (_, script) => {
    await show('<img src=/sealed.jpg width=600>');
    await checker.rightClick();
    await expect.poll(badge, SOON).toBe('✓');
    await checker.tab.evaluate(script);
    await expect.poll(badge, SOON).toBe('');
  });
});

test('keeps no whole picture in session storage, and makes room for a check when that is full', async () => {
  const srcUrl = `data:image/png;base64,${(await sharp(sealed).png({ compressionLevel: 0 }).toBuffer()).toString('base64')}`;
  await show(`<img width=600 src="${srcUrl}">`);
  const inUse = () => checker.popup.evaluate(() => chrome.storage.session.getBytesInUse());
  const before = await inUse();
  const green = { status: 'verified', notes: [], tone: 'good' };
  expect(await click(200, 200, { srcUrl })).toMatchObject(green);
  expect((await inUse()) - before).toBeLessThan(srcUrl.length / 4);

  const oldest = (await storedChecks(checker.popup)).at(-1)!;
  // Filling the real quota would have every read of the store copy 10 MB.
  const background = await checker.background();
  await background.evaluate(async () => {
    const { session } = chrome.storage;
    const set = session.set.bind(session);
    const quota = (await session.getBytesInUse()) + 5000;
    const limited = async (items: object) => {
      if ((await session.getBytesInUse()) + JSON.stringify(items).length > quota) throw new Error('quota exceeded');
      await set(items);
    };
    Object.assign(session, { set: limited, unlimited: set });
  });
  onTestFinished(() => background.evaluate('void (chrome.storage.session.set = chrome.storage.session.unlimited)'));
  expect(await click(200, 200, { srcUrl })).toMatchObject(green);
  expect((await storedChecks(checker.popup)).map(({ id }) => id)).not.toContain(oldest.id);
});

test('does not download from a public name that leads to a private address', async () => {
  const asked: unknown[] = [];
  cdn.serve('/inner.jpg', ({ headers }, response) => {
    asked.push(headers['referer'] ?? 'the extension');
    response.end(sealed);
  });
  const inner = cdn.origin.replace('localhost', 'inner.example');
  await checker.tab.goto(
    pageOf(`<div style="${BOX};background:url(${inner}/inner.jpg) 0 0/100%"></div>`).replace(
      '127.0.0.1',
      'news.example',
    ),
  );
  expect(await click()).toMatchObject({ method: 'capture' });
  expect(asked).not.toContain('the extension');
});

test('on a page’s source, it offers no access that it already has', async () => {
  await checker.tab.goto(`view-source:${pageOf('Words')}`);
  const check = await checker.verdictOf(() => checker.chooseMenuItem());
  expect(check.examination.finding).toMatchObject({ code: 'protected-page' });
});

describe('an area of the screen', () => {
  const tiles = `<div style="display:flex;margin:100px">${[0, 1]
    .map(
      (half) => `<div style="width:300px;height:400px;background:url(CDN/sealed.jpg) ${-300 * half}px 0/600px"></div>`,
    )
    .join('')}</div><script>heard = 0; onclick = onkeydown = () => heard++</script>`;
  const overlays = () => checker.tab.locator('html > div').count();
  async function begin() {
    await (
      await checker.background()
    ).evaluate(async (id) => {
      const event = chrome.commands.onCommand as unknown as { dispatch(...args: unknown[]): void };
      event.dispatch('check-area', await chrome.tabs.get(id));
    }, checker.tabId);
    await until(overlays);
  }
  async function drag(left: number, top: number, right: number, bottom: number) {
    const { mouse } = checker.tab;
    await mouse.move(right, bottom);
    await mouse.down();
    await mouse.move(left, top, { steps: 3 });
    await mouse.up();
  }

  test('is chosen with the mouse, after a box that is too small', async () => {
    await show(tiles);
    await begin();
    await drag(10, 10, 30, 30);
    expect(await overlays()).toBe(1);
    expect(await shownAs(checker.verdictOf(() => drag(120, 100, 720, 500)))).toMatchObject({
      status: 'verified',
      tone: 'good',
      method: 'capture',
      examination: { picture: { width: 600, height: 400 } },
    });
    expect([await overlays(), await checker.tab.evaluate('heard')]).toEqual([0, 0]);
  });

  test('is chosen with the keyboard, and what the page draws there is no accusation', async () => {
    await show(
      `<div style="position:fixed;left:calc(25vw + 20px);top:25vh;width:50vw;height:calc(50vh + 20px);background:url(CDN/sealed.jpg) 0 0/100% 100%"><b style="position:absolute;left:30%;top:40%;padding:40px;background:#00f"></b></div>`,
    );
    await begin();
    const check = await shownAs(
      checker.verdictOf(async () => {
        for (const key of ['ArrowRight', 'Shift+ArrowDown', 'Enter']) await checker.tab.keyboard.press(key);
      }),
    );
    expect(check).toMatchObject({ status: 'altered', tone: 'caution', notes: ['area'] });
    expect(check.headline).not.toContain('Altered');
  });

  test('has a shortcut that the browser does not keep for itself', async () => {
    expect(await checker.popup.evaluate(() => chrome.commands.getAll())).toContainEqual(
      expect.objectContaining({ name: 'check-area', shortcut: expect.stringMatching(/./) }),
    );
  });

  test('is cancelled with Escape', async () => {
    const [latest] = await storedChecks(checker.popup);
    await show(tiles);
    await begin();
    await checker.tab.keyboard.press('Escape');
    await expect.poll(overlays, SOON).toBe(0);
    expect((await storedChecks(checker.popup))[0].id).toBe(latest.id);
  });
});

describe('an audit', () => {
  let panel: Page;
  beforeAll(async () => void (panel = await openInWindow(checker, 'sidepanel.html')));

  async function audit(body: string, total: number) {
    await panel.reload();
    await show(
      `<style>body{display:flex;flex-wrap:wrap;gap:20px}body>*{width:300px;height:200px;position:relative}</style>${body}`,
    );
    await auditTab(panel, checker.tabId);
    await panel.locator(`.progress[data-done="${total}"][data-total="${total}"]`).waitFor();
  }
  const rows = () =>
    panel.locator('.results li').evaluateAll((all) => all.map((row) => `${row.dataset.status} ${row.dataset.tone}`));

  test('finds pictures in closed roots and pseudo-elements, and is green for none that is covered or replaced', async () => {
    await audit(
      `<div><template shadowrootmode=closed><img src=/sealed.jpg?closed width=300></template></div>
      <style>p::before{content:"";display:block;height:200px;background:url(/sealed.jpg?before) 0 0/300px}</style><p></p>
      <div><img src=/sealed.jpg?covered width=300><div style="position:absolute;inset:0;background:linear-gradient(teal,navy)"></div></div>
      <img src=/sealed.jpg?replaced style="content:url(/other.jpg)">
      <div><img src=/sealed.jpg?marked width=300><b style="position:absolute;inset:40%;background:red"></b></div>`,
      5,
    );
    await panel.getByText('The page draws over this picture').waitFor();
    await expect
      .poll(rows, SOON)
      .toEqual(['verified good', 'verified good', 'no-seal neutral', 'no-seal neutral', 'verified caution']);
    expect(
      await panel
        .getByLabel(/^Verdict/)
        .locator('option')
        .allTextContents(),
    ).toContain('Verified (2)');
  });

  test('sends another site no cookie that the page did not', async () => {
    await checker.context.addCookies([{ name: 'strict', value: '1', url: cdn.origin, sameSite: 'Strict' }]);
    onTestFinished(() => checker.context.clearCookies());
    const cookies: unknown[] = [];
    cdn.serve('/refused.jpg', ({ headers }, response) => {
      cookies.push(headers.cookie);
      response
        .writeHead(headers['sec-fetch-dest'] === 'image' ? 200 : 403, { 'cache-control': 'no-store' })
        .end(sealed);
    });
    await audit('<img src=CDN/refused.jpg>', 1);
    expect(cookies.length).toBeGreaterThan(3);
    expect(cookies.filter(Boolean)).toEqual([]);
  });
});
