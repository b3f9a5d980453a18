/** Holds an unlocked key for as long as the user is at work, and no longer. */
import { bytesToHex } from '@noble/hashes/utils.js';
import { useEffect, useState } from 'preact/hooks';
import { publicKeyOf, type PrivateKey } from '../../trust/keys/key.ts';

export const LOCK_AFTER_MINUTES = 15;

export interface Unlocked {
  privateKey: PrivateKey;
  publicKey: string;
}

/** The key, and a function that unlocks with another or, given none, locks. */
export function useUnlocked(): [Unlocked | undefined, (privateKey?: PrivateKey) => void] {
  const [unlocked, setUnlocked] = useState<Unlocked>();
  useEffect(() => {
    if (!unlocked) return;
    const stop = new AbortController();
    let timer: ReturnType<typeof setTimeout>;
    const restart = (): void => {
      clearTimeout(timer);
      timer = setTimeout(() => setUnlocked(undefined), LOCK_AFTER_MINUTES * 60_000);
    };
    restart();
    for (const type of ['keydown', 'pointerdown', 'drop']) addEventListener(type, restart, stop);
    return () => {
      stop.abort();
      clearTimeout(timer);
      unlocked.privateKey.fill(0);
    };
  }, [unlocked]);
  return [
    unlocked,
    (privateKey) => setUnlocked(privateKey && { privateKey, publicKey: bytesToHex(publicKeyOf(privateKey)) }),
  ];
}
