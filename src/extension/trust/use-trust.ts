/** The known signers for a component, so that a change of trust updates the verdicts on show. */
import type { KnownSigner } from '../../trust/known-signer.ts';
import { useStored } from '../base/storage/use-stored.ts';
import { readKnownSigners, watchTrust } from './store.ts';

export function useKnownSigners(): { signers?: KnownSigner[]; error?: string } {
  const { value, error } = useStored(readKnownSigners, watchTrust);
  return { signers: value, error };
}
