/** What a file's Content Credentials (C2PA) say, as plain JSON. Every text in them is a stranger's. */

/** `valid` is intact and correctly signed, by anyone. `trusted` adds a signer on a trust list. */
export type CredentialsState = 'trusted' | 'valid' | 'invalid' | 'remote';

/** Why credentials are `invalid`. Only `changed` and `broken` say that something differs from what was signed. */
export type CredentialsProblem =
  /** The file's bytes are not the signed ones. */
  | 'changed'
  /** The manifest or its signature does not hold. */
  | 'broken'
  /** Intact, but the certificate has run out and no trusted time stamp shows that it was valid when it signed. */
  | 'expired'
  /** Intact, but the certificate is revoked or not fit for signing. */
  | 'certificate'
  /** Intact, but the credentials of an ingredient are not. */
  | 'ingredient'
  /** Not looked at, as it is over the limits. */
  | 'too-large'
  /** The validator could not read it. */
  | 'unreadable';

export type TrustListName = 'official' | 'interim' | 'own';

/** Whether generative AI made the picture, or changed or added to it. */
export type AiRole = 'made' | 'changed';

export interface Action {
  /** Such as `c2pa.cropped`. */
  action: string;
  software?: string;
  description?: string;
  /** IPTC's digital source type, such as `trainedAlgorithmicMedia`. */
  sourceType?: string;
}

/** What one manifest says. */
export interface Provenance {
  /** The organisation that the signer's certificate names. */
  issuer?: string;
  /** The certificate's common name. */
  commonName?: string;
  generator?: string;
  /** ISO 8601, from a time stamp. */
  date?: string;
  title?: string;
  caption?: string;
  actions?: Action[];
  ingredients?: Ingredient[];
}

export interface Ingredient extends Provenance {
  /** `parentOf` was opened and edited, `componentOf` was placed into it, and `inputTo` fed a model. */
  relationship?: string;
  /** Absent if it had no credentials of its own. */
  state?: Exclude<CredentialsState, 'remote'>;
  problem?: CredentialsProblem;
}

export interface Credentials extends Provenance {
  state: CredentialsState;
  /** The manifest or one in its chain names generative AI as a source, whatever the state. */
  ai: boolean;
  aiRole?: AiRole;
  /** The validator's failure codes. */
  codes: string[];
  problem?: CredentialsProblem;
  /** Why they could not be read or fetched. */
  reason?: string;
  /** The time stamp is a listed authority's. Anyone can put another in its place, as the signature does not cover it. */
  dateTrusted?: boolean;
  /** The list that makes them `trusted`. */
  trustList?: TrustListName;
  /** The address of a remote manifest. */
  url?: string;
  /** Some actions or ingredients are left out, as there are too many. */
  truncated?: boolean;
  /**
   * For a manifest that names a seal: `own` if that is the seal found and its key signed the manifest, `other-key` if
   * another key did, and `not-found` if the picture carries no such seal.
   */
  seal?: 'own' | 'other-key' | 'not-found';
}
