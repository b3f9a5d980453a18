/** What must be known of a sealed file before it is published as an original. */
import { MetasealError } from '../../errors.ts';
import { mayHoldLocation } from '../../provenance/c2pa/location.ts';
import type { Runtime } from '../runtime.ts';
import { examineFile } from '../verify.ts';
import { publishedName } from './candidates.ts';

export interface Publishable {
  /** The file's name in the folder of originals. */
  name: string;
  /** The seal's key, in hex. */
  publicKey: string;
  /** The file says where it was taken, or carries earlier Content Credentials that may. */
  location: boolean;
}

/** Throws unless the file is `exact`: verifiers would take no other for an original. */
export async function inspectOriginal(runtime: Runtime, file: Uint8Array): Promise<Publishable> {
  const { finding, metadata } = await examineFile(runtime, file);
  if (finding.kind === 'error') throw new MetasealError(finding.code, finding.message);
  if (finding.kind !== 'seal' || !finding.qr.payload) {
    throw new MetasealError('not-an-original', 'This picture carries no seal. Seal it, and publish the sealed file.');
  }
  if (finding.content?.proof !== 'exact') {
    throw new MetasealError(
      'not-an-original',
      'This is not the very file that was sealed with Content Credentials, so nobody could use it as an original. Publish the file as sealing wrote it, or seal the picture again.',
    );
  }
  return {
    name: publishedName(finding.qr.payload),
    publicKey: finding.claim.publicKey,
    location: Boolean(metadata?.position ?? metadata?.place) || mayHoldLocation(file),
  };
}
