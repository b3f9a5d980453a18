/** The signers whose originals the user has chosen to fetch without being asked. */
import * as v from 'valibot';
import { browser } from 'wxt/browser';

const KEY = 'originals';
/** A choice is for one host, so it lapses if a trust list comes to name another. */
const ChoiceSchema = v.object({ publicKey: v.string(), host: v.string() });
const StoredSchema = v.object({ version: v.literal(1), always: v.array(ChoiceSchema) });

export type StandingChoice = v.InferOutput<typeof ChoiceSchema>;

export function isSameChoice(first: StandingChoice, second: StandingChoice): boolean {
  return first.publicKey === second.publicKey && first.host === second.host;
}

/** What cannot be read counts as no choice. */
export async function readStandingChoices(): Promise<StandingChoice[]> {
  const stored = v.safeParse(StoredSchema, (await browser.storage.local.get(KEY))[KEY]);
  return stored.success ? stored.output.always : [];
}

export async function setStandingChoice(choice: StandingChoice, chosen: boolean): Promise<void> {
  await navigator.locks.request(KEY, async () => {
    const others = (await readStandingChoices()).filter((other) => !isSameChoice(choice, other));
    await browser.storage.local.set({ [KEY]: { version: 1, always: chosen ? [...others, choice] : others } });
  });
}

export function watchStandingChoices(listener: () => void): () => void {
  const onChanged = (changes: object): void => {
    if (KEY in changes) listener();
  };
  browser.storage.local.onChanged.addListener(onChanged);
  return () => browser.storage.local.onChanged.removeListener(onChanged);
}
