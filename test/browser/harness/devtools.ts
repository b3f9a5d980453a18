/** Reaches contexts that Playwright does not show: the real popup, the offscreen document and its workers. */
import type { Page } from 'playwright-core';
import { until } from './checker.ts';

export interface TargetInfo {
  type: string;
  url: string;
  attached: boolean;
  targetId: string;
}

export async function listTargets(page: Page): Promise<TargetInfo[]> {
  const session = await page.context().newCDPSession(page);
  const { targetInfos } = await session.send('Target.getTargets');
  await session.detach();
  return targetInfos;
}

export async function attach(page: Page, isWanted: (target: TargetInfo) => boolean) {
  const { targetId } = await until(async () => (await listTargets(page)).find(isWanted));
  const session = await page.context().newCDPSession(page);
  const { sessionId } = await session.send('Target.attachToTarget', { targetId });
  let lastId = 0;
  const waiting = new Map<number, (result: never) => void>();
  session.on('Target.receivedMessageFromTarget', ({ message }) => {
    const { id, result } = JSON.parse(message);
    waiting.get(id)?.(result as never);
  });
  const send = <Result>(method: string, params = {}) =>
    new Promise<Result>((resolve, reject) => {
      waiting.set(++lastId, resolve);
      session
        .send('Target.sendMessageToTarget', { sessionId, message: JSON.stringify({ id: lastId, method, params }) })
        .catch(reject);
    });
  const evaluate = async <Value>(expression: string) =>
    (
      await send<{ result: { value: Value } } | undefined>('Runtime.evaluate', {
        expression,
        awaitPromise: true,
        returnByValue: true,
      })
    )?.result.value;
  return { send, evaluate };
}

export const isOffscreen = ({ url }: TargetInfo) => url.endsWith('/offscreen.html');
