/** How a caller chooses whom to trust for Content Credentials, and what may be fetched. */
import { NO_ANCHORS, withAnchors } from '../provenance/c2pa/anchors.ts';
import { parseCertificates } from '../provenance/c2pa/certificate.ts';
import type { ReadOptions } from '../provenance/c2pa/read.ts';
import { readAnchorStore } from './anchor-store.ts';

export interface CredentialChoices {
  /** Certificates, as PEM or DER, that make Content Credentials `trusted`. */
  anchors?: readonly (string | Uint8Array)[];
  /** False leaves out the official and the interim C2PA trust list. */
  c2paLists?: boolean;
  /** Hosts from which a remote manifest may be fetched. The host learns which picture is being checked. */
  fetchCredentials?: readonly string[];
}

/** Throws at once over a bad certificate. `saved` adds what `metaseal anchors` stored. */
export function readOptionsOf(
  { anchors = [], c2paLists, fetchCredentials = [] }: CredentialChoices,
  saved = false,
): ReadOptions {
  const given = [anchors].flat().flatMap(parseCertificates);
  return {
    fetchFrom: [fetchCredentials].flat(),
    anchors: async () => ({ ...withAnchors(saved ? await readAnchorStore() : NO_ANCHORS, given), lists: c2paLists }),
  };
}
