/** What a seal claims, as plain JSON. */

/** Who wrote a signed caption: the signer, a captioning model, or the file's metadata. */
export type CaptionSource = 'signer' | 'model' | 'metadata' | 'none';

/** What a valid signature covers, and the key that made it. */
export interface SignedClaim {
  format: number;
  /** The uncompressed point, in hex. */
  publicKey: string;
  /** r and s, in hex. */
  signature: string;
  caption: string;
  captionSource: CaptionSource;
  /** ISO 8601 in UTC, to the minute. The signer's claim. */
  date: string;
  width: number;
  height: number;
}

export type InvalidReason = 'payload' | 'signature' | 'no-matching-key';
