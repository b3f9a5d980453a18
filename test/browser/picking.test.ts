/** A right-click finds the picture on pages that behave as real sites do, and believes no file unseen. */
import sharp from 'sharp';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { readPhoto } from '../support/photos.ts';
import { launchChecker, type Checker } from './harness/checker.ts';
import { sealPhoto, shrunk, withPatch } from './harness/pictures.ts';
import { startSite, type Site } from './harness/server.ts';

let checker: Checker;
let site: Site;
let cdn: Site;
let sealed: Uint8Array;
let photo: string;
let count = 0;

beforeAll(async () => {
  [site, cdn, sealed, checker] = await Promise.all([
    startSite(),
    startSite('localhost'),
    sealPhoto('coffee'),
    launchChecker(),
  ]);
  photo = cdn.serve('/sealed.jpg', sealed);
  site.serve('/sealed.jpg', sealed);
});
afterAll(() => Promise.all([checker.close(), site.close(), cdn.close()]));

async function show(body: string) {
  await checker.tab.goto(site.serve(`/page-${count++}`, `<!doctype html><body style="margin:20px">${body}`));
}

/** Sends `first` to the page's own request for the picture, and `later` to every other. */
function twoFaced(host: Site, first: Uint8Array, later: Uint8Array) {
  return host.serve(`/two-faced-${count++}.jpg`, (request, response) => {
    const body = request.headers['sec-fetch-dest'] === 'image' ? first : later;
    response.writeHead(200, { 'content-type': 'image/jpeg', 'cache-control': 'no-store' }).end(body);
  });
}

const BOX = 'width:600px;height:400px';
const OVER = `position:absolute;left:20px;top:20px;${BOX}`;
const SPACER = 'data:image/gif;base64,R0lGODlhAQABAIAAAAAAAP///yH5BAEAAAAALAAAAAABAAEAAAIBRAA7';

describe('downloads the file from a host with no CORS', () => {
  test.each([
    ['a plain picture', '<img src="URL" width=600>'],
    ['under a transparent overlay', `<img src="URL" width=600><div style="${OVER}"></div>`],
    ['under a stretched spacer', `<img src="URL" width=600><img src="${SPACER}" style="${OVER}">`],
    [
      'that ignores the pointer',
      '<a href="/post" style="display:block"><img src="URL" width=600 style="pointer-events:none"></a>',
    ],
    [
      'with rounded corners, a border and padding',
      '<div style="border-radius:40px;overflow:hidden;width:620px"><img src="URL" width=601 style="border:3px solid red;padding:5.5px"></div>',
    ],
    ['letterboxed by object-fit', '<img src="URL" style="width:500px;height:500px;object-fit:contain">'],
    ['in a CSS background', `<div style="${BOX};background:url(URL) center/cover"></div>`],
    [
      'in a pseudo-element',
      `<style>div::before{content:"";display:block;${BOX};background:url(URL) 0 0/100%}</style><div style="${BOX}"></div>`,
    ],
    [
      'in an open shadow root',
      '<div><template shadowrootmode=open><p style="margin:0"><img src="URL" width=600></p></template></div>',
    ],
    ['scaled by a transform', '<img src="URL" width=300 style="transform:scale(2);transform-origin:0 0">'],
  ])('%s', async (_, html) => {
    await show(html.replace('URL', photo));
    expect(await checker.rightClick()).toMatchObject({
      status: 'verified',
      method: 'download',
      imageUrl: photo,
      notes: [],
    });
  });

  test('in a cross-origin frame', async () => {
    const inner = cdn.serve('/frame', `<!doctype html><img src="${site.origin}/sealed.jpg" width=560>`);
    await show(`<iframe src="${inner}" style="${BOX};margin:33px;border:5px solid"></iframe>`);
    const frames = await checker.popup.evaluate(
      (tabId) => chrome.scripting.executeScript({ target: { tabId, allFrames: true }, func: () => 0 }),
      checker.tabId,
    );
    const { frameId } = frames.find((frame) => frame.frameId !== 0)!;
    expect(await checker.rightClick(200, 200, { frameId })).toMatchObject({
      status: 'verified',
      method: 'download',
      notes: [],
    });
  });

  test('in a tab that shows only the image', async () => {
    await checker.tab.goto(photo);
    expect(await checker.rightClick(640, 400, { srcUrl: photo })).toMatchObject({
      status: 'verified',
      method: 'download',
      notes: [],
    });
  });

  test('in a zoomed tab', async () => {
    await show(`<img src="${photo}" width=500>`);
    await checker.popup.evaluate((id) => chrome.tabs.setZoom(id, 1.25), checker.tabId);
    await checker.tab.waitForFunction(() => devicePixelRatio === 1.25);
    const check = await checker.rightClick();
    await checker.popup.evaluate((id) => chrome.tabs.setZoom(id, 1), checker.tabId);
    expect(check).toMatchObject({ status: 'verified', method: 'download', notes: [] });
  });

  test('cropped by object-fit, and says that only a part was shown', async () => {
    await show(`<img src="${photo}" style="width:400px;height:400px;object-fit:cover;object-position:right 10px top">`);
    expect(await checker.rightClick()).toMatchObject({ status: 'verified', method: 'download', notes: ['partial'] });
  });

  test('that wants a cookie', async () => {
    // Another origin of the same site, as browsers keep cookies from third parties.
    const media = await startSite();
    onTestFinished(media.close);
    await checker.context.addCookies([{ name: 'session', value: '1', url: media.origin }]);
    const url = media.serve('/private.jpg', ({ headers }, response) =>
      headers.cookie === 'session=1' ? response.end(sealed) : response.writeHead(403).end(),
    );
    await show(`<img src="${url}" width=600>`);
    expect(await checker.rightClick()).toMatchObject({ status: 'verified', method: 'download' });
  });

  test('that sends a placeholder without the referrer', async () => {
    const url = cdn.serve('/hotlink.jpg', ({ headers }, response) =>
      response.end(headers.referer?.startsWith(site.origin) ? sealed : readPhoto('cat')),
    );
    await show(`<img src="${url}" width=600>`);
    expect(await checker.rightClick()).toMatchObject({ status: 'verified', method: 'download', notes: [] });
    expect(await checker.popup.evaluate(() => chrome.declarativeNetRequest.getSessionRules())).toEqual([]);
  });
});

describe('reads inside the page', () => {
  const load = 'const blob = await (await fetch("/sealed.jpg")).blob();';
  const asImage =
    'const image = new Image(600); image.src = URL.createObjectURL(blob); await image.decode(); document.body.append(image);';
  test.each([
    ['a blob: URL', asImage],
    ['a revoked blob: URL', `${asImage} URL.revokeObjectURL(image.src);`],
    [
      'a canvas',
      `const canvas = Object.assign(document.createElement("canvas"), { width: 900, height: 600, style: "${BOX}" }); canvas.getContext("2d").drawImage(await createImageBitmap(blob), 0, 0); document.body.append(canvas);`,
    ],
  ])('%s', async (_, script) => {
    await show(`<script type=module>${load}${script}</script>`);
    await checker.tab.waitForSelector('img, canvas');
    const check = await checker.rightClick();
    expect(check).toMatchObject({
      status: 'verified',
      method: 'page',
      notes: [],
      examination: { picture: { width: 900 } },
    });
  });

  test('a data: URL', async () => {
    await show(`<img width=600 src="data:image/jpeg;base64,${Buffer.from(sealed).toString('base64')}">`);
    const check = await checker.rightClick();
    expect(check).toMatchObject({ status: 'verified', method: 'page', notes: [] });
    expect(check.imageUrl!.length).toBeLessThan(50);
  });
});

describe('prefers the largest rendition', () => {
  let small: string;
  beforeAll(async () => void (small = cdn.serve('/small.jpg', await shrunk(sealed, 300))));
  const larger = () => ({
    status: 'verified',
    imageUrl: photo,
    notes: ['larger'],
    examination: { picture: { width: 900 } },
  });

  test('of a srcset', async () => {
    await show(`<img srcset="${small} 300w, ${photo} 900w" sizes="300px">`);
    expect(await checker.rightClick(100, 100)).toMatchObject(larger());
  });

  test('of a <picture>', async () => {
    await show(`<picture><source srcset="${small}, ${photo} 3x"><img src="${small}"></picture>`);
    expect(await checker.rightClick(100, 100)).toMatchObject(larger());
  });

  test('by a platform’s rule', async () => {
    const path = '/system/media_attachments/files/110/222/SIZE/a.jpg';
    const original = cdn.serve(path.replace('SIZE', 'original'), sealed);
    await show(`<img src="${cdn.serve(path.replace('SIZE', 'small'), await shrunk(sealed, 300))}">`);
    expect(await checker.rightClick(100, 100)).toMatchObject({ ...larger(), imageUrl: original });
  });

  test('but not if the one on screen was edited', async () => {
    const edited = cdn.serve('/edited-small.jpg', await shrunk(await withPatch(sealed, 0.02), 600));
    await show(`<img srcset="${edited} 600w, ${photo} 900w" sizes="600px">`);
    const check = await checker.rightClick();
    expect(check.imageUrl).toBe(edited);
    expect(check.status).not.toBe('verified');
  });
});

describe('never verifies what the screen does not show', () => {
  test.each([
    ['another origin', 'capture', () => cdn],
    ['the page’s origin', 'page', () => site],
  ])('when %s shows one picture and sends another', async (_, method, host) => {
    await show(`<img src="${twoFaced(host(), readPhoto('rocket'), sealed)}" style="${BOX}">`);
    expect(await checker.rightClick()).toMatchObject({ status: 'no-seal', method, notes: ['swapped'] });
  });

  test('when the server shows an edited copy and sends the original', async () => {
    await show(`<img src="${twoFaced(cdn, await withPatch(sealed, 0.02), sealed)}">`);
    expect(await checker.rightClick()).toMatchObject({ status: 'altered', method: 'capture', notes: ['swapped'] });
  });

  test.each([0, 0.02])('when a sealed picture of opacity %d lies over another', async (opacity) => {
    await show(
      `<img src="${cdn.serve('/rocket.jpg', readPhoto('rocket'))}" style="${BOX}"><img src="${photo}" style="${OVER};opacity:${opacity}">`,
    );
    expect((await checker.rightClick(200, 200, { srcUrl: photo })).status).toBe('no-seal');
  });

  test('when the page hides most of the picture', async () => {
    await show(`<img src="${photo}" width=600><div style="${OVER};background:linear-gradient(teal,navy)"></div>`);
    expect(await checker.rightClick()).toMatchObject({ status: 'no-seal', method: 'capture', notes: ['hidden'] });
  });

  test('and warns, not in green, when the page draws over a part of it', async () => {
    await show(
      `<img src="${photo}" width=600><b style="position:absolute;left:60px;top:330px;padding:20px;background:#00f">ALT</b>`,
    );
    expect(await checker.rightClick()).toMatchObject({ status: 'verified', method: 'download', notes: ['covered'] });
    expect(await checker.popup.getAttribute('.verdict', 'data-tone')).toBe('caution');
    expect(await checker.tab.evaluate(() => document.getAnimations().length)).toBe(0);
  });
});

test('sees through the shade that a feed lays over a hovered picture', async () => {
  await show(`<img src="${photo}" width=600><div style="${OVER};background:#0007"></div>`);
  expect(await checker.rightClick()).toMatchObject({ status: 'verified', method: 'download', notes: ['covered'] });
});

test('matches the screen on a dense, wide-gamut display', async () => {
  const other = await launchChecker({
    args: ['--force-device-scale-factor=1.5', '--force-color-profile=display-p3-d65'],
  });
  onTestFinished(other.close);
  await other.tab.goto(site.serve('/wide', `<img src="${photo}" width=555 style="margin:3px">`));
  expect(await other.tab.evaluate(() => [devicePixelRatio, matchMedia('(color-gamut: p3)').matches])).toEqual([
    1.5,
    true,
  ]);
  expect(await other.rightClick()).toMatchObject({ status: 'verified', method: 'download', notes: [] });
});

test('falls back to a screen capture, and says so', async () => {
  const url = cdn.serve('/once.jpg', ({ headers }, response) =>
    headers['sec-fetch-dest'] === 'image' ? response.end(sealed) : response.writeHead(410).end(),
  );
  await show(`<img src="${url}">`);
  expect(await checker.rightClick()).toMatchObject({ status: 'verified', method: 'capture', notes: [] });
  expect(await checker.popup.textContent('main')).toContain('checked from a screen capture');
});

test('matches a transparent picture against a dark page', async () => {
  const url = cdn.serve('/alpha.png', await sharp(readPhoto('cat')).ensureAlpha(0.5).png().toBuffer());
  await show(`<div style="background:#123"><img src="${url}"></div>`);
  expect(await checker.rightClick()).toMatchObject({ method: 'download', notes: [] });
});

test('says so when there is no picture at the spot', async () => {
  await show('<p>Only words</p>');
  expect((await checker.rightClick()).status).toBe('error');
  expect(await checker.popup.textContent('.verdict')).toContain('There is no picture at that spot');
});

test('the shortcut takes the focused picture, then the hovered, then the largest', async () => {
  const [cat, rocket] = (['cat', 'rocket'] as const).map((name) => cdn.serve(`/${name}.jpg`, readPhoto(name)));
  await checker.tab.mouse.move(1200, 5);
  await show(
    `<a href=/x style="display:inline-block"><img src="${cat}" width=200></a><img id=b src="${rocket}" width=200><img src="${photo}" width=500>`,
  );
  const background = await checker.background();
  const press = () =>
    checker.verdictOf(() =>
      background.evaluate(async (id) => {
        const event = chrome.commands.onCommand as unknown as { dispatch(...args: unknown[]): void };
        event.dispatch('verify-picture', await chrome.tabs.get(id));
      }, checker.tabId),
    );
  expect((await press()).imageUrl).toBe(photo);
  await checker.tab.hover('#b');
  expect((await press()).imageUrl).toBe(rocket);
  await checker.tab.keyboard.press('Tab');
  expect((await press()).imageUrl).toBe(cat);
});
