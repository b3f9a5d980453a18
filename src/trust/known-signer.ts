/** What trust hands to the verdict. */

/** A key that the user knows. `untrusted` is a key that has a name but no trust. */
export interface KnownSigner {
  /** The uncompressed point in lower-case hex: trust compares whole keys. */
  publicKey: string;
  trust: 'trusted' | 'untrusted' | 'revoked';
  name?: string;
  /** Where the name came from: a list's URL or a publisher's domain. Absent if the user gave it. */
  origin?: string;
  /** The address of the folder in which the signer publishes originals. */
  originals?: string;
}
