/** Runs axe on a screen, in the light theme and in the dark. */
import axe from 'axe-core';
import type { Page } from 'playwright-core';

/** One line for each violation; a screen passes when this is empty. */
export async function axeViolations(page: Page): Promise<string[]> {
  await page.evaluate(axe.source);
  const lines: string[] = [];
  for (const colorScheme of ['dark', 'light'] as const) {
    await page.emulateMedia({ colorScheme });
    const { violations } = await page.evaluate<axe.AxeResults>('axe.run({ preload: false })');
    lines.push(...violations.map(({ id, nodes }) => `${colorScheme}: ${id} at ${nodes.map(({ target }) => target)}`));
  }
  return lines;
}
