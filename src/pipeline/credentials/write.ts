/** Gives a sealed file its Content Credentials, and reads them back. */
import { equalBytes } from '@noble/curves/utils.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import { MetasealError, messageOf } from '../../errors.ts';
import type { Container } from '../../image/files/containers/container.ts';
import { readContainer } from '../../image/files/containers/read.ts';
import { MIME_TYPES } from '../../image/files/format.ts';
import { manifestRange } from '../../provenance/c2pa/blocks.ts';
import { parseCertificates, selfMadeChain } from '../../provenance/c2pa/certificate.ts';
import type { AiRole, Credentials } from '../../provenance/c2pa/credentials.ts';
import type { C2paLibrary } from '../../provenance/c2pa/library.ts';
import { mayHoldLocation } from '../../provenance/c2pa/location.ts';
import { readCredentials, type ReadOptions } from '../../provenance/c2pa/read.ts';
import { bindingOf } from '../../provenance/c2pa/seal-binding.ts';
import { addManifest, type ManifestContent } from '../../provenance/c2pa/write.ts';
import { readFields } from '../../provenance/labels/fields.ts';
import { readLabels } from '../../provenance/labels/labels.ts';
import { strongestRole } from '../../provenance/source-type.ts';
import { publicKeyOf, type PrivateKey } from '../../trust/keys/key.ts';
import type { Warning } from '../choose-caption.ts';

export interface CredentialOptions {
  privateKey: PrivateKey;
  /** False writes no Content Credentials. */
  credentials?: boolean;
  /** The key's certificate and its intermediates, as PEM or DER. By default a self-made chain. */
  certificate?: string | Uint8Array;
  /** Leaves out the place where the picture was taken. */
  stripLocation?: boolean;
}

export interface Sealed {
  bytes: Uint8Array;
  payload: Uint8Array;
  caption: string;
}

const NO_LISTS: ReadOptions = { anchors: async () => ({ anchors: [], lists: false }) };

/** The chain to sign with, the key's own certificate first. Throws if the options do not fit together. */
export function chainFor({ privateKey, credentials, certificate }: CredentialOptions): Uint8Array[] {
  if (certificate === undefined) return selfMadeChain(privateKey);
  if (credentials === false) {
    throw new MetasealError('bad-usage', 'A certificate is for Content Credentials, which are turned off. Drop one.');
  }
  const certificates = parseCertificates(certificate);
  const own = certificates.find(({ publicKey }) => publicKey && equalBytes(publicKey, publicKeyOf(privateKey)));
  if (own) return [own, ...certificates.filter((other) => other !== own)].map(({ der }) => der);
  throw new MetasealError(
    'certificate-mismatch',
    'The certificate is for another key than the one that seals. Give the certificate that was issued for this key.',
  );
}

/** `source` is the file that was sealed. */
export async function addCredentials(
  library: C2paLibrary,
  source: Uint8Array,
  sealed: Sealed,
  options: CredentialOptions,
): Promise<{ bytes: Uint8Array; warnings: Warning[] }> {
  const chain = chainFor(options);
  const container = readContainer(source);
  const labelled = await labelledRole(container);
  if (options.credentials === false) {
    const lost = labelled && !(await labelledRole(readContainer(sealed.bytes)));
    const left = container.contentCredentials ? [credentialsLeftOut('writing them is turned off')] : [];
    return { bytes: sealed.bytes, warnings: lost ? [...left, LABEL_LOST] : left };
  }

  const earlier = await readCredentials(library, source, container, NO_LISTS);
  const type = MIME_TYPES[container.format];
  const content = { ...sealed, privateKey: options.privateKey, chain };
  let dropped = earlier && whyDropped(earlier.credentials, source, options);
  if (earlier && !dropped) {
    const aiRole = earlier.credentials.ai ? undefined : labelled;
    try {
      return {
        bytes: await write(library, sealed, { ...content, parent: { type, file: source }, aiRole }),
        warnings: [],
      };
    } catch {
      dropped = 'a file that held them did not validate';
    }
  }
  const aiRole = strongestRole([labelled, earlier?.credentials.aiRole]);
  const bytes = await write(library, sealed, { ...content, parent: { type }, aiRole });
  return { bytes, warnings: dropped ? [credentialsLeftOut(dropped)] : [] };
}

function credentialsLeftOut(cause: string): Warning {
  const message = `The file's earlier Content Credentials are not in the sealed copy, as ${cause}. Keep the original.`;
  return { code: 'content-credentials', message };
}

const LABEL_LOST: Warning = {
  code: 'ai-label-lost',
  message:
    "The file's AI label has no place in the output's format. Keep the picture's own format, or write Content Credentials, which repeat the label.",
};

async function labelledRole({ metadata }: Container): Promise<AiRole | undefined> {
  return strongestRole(readLabels(await readFields(metadata)).map(({ aiRole }) => aiRole));
}

function whyDropped(
  { state, problem }: Credentials,
  source: Uint8Array,
  options: CredentialOptions,
): string | undefined {
  if (state === 'remote') return 'they are kept on a server and not in the file';
  if (problem === 'too-large') return 'they are too large';
  if (problem === 'unreadable') return 'they could not be read';
  // A manifest that cannot be set apart, as in a TIFF, cannot be searched either.
  const locates = options.stripLocation && (!manifestRange(source) || mayHoldLocation(source));
  return locates ? 'they may hold the location that was to be left out' : undefined;
}

/** The library returns invalid files without a word, so each is validated as a verifier would. */
async function write(library: C2paLibrary, { bytes, payload }: Sealed, content: ManifestContent): Promise<Uint8Array> {
  const notWritten = (why: string, cause?: unknown): MetasealError =>
    new MetasealError(
      'credentials-not-written',
      `Content Credentials could not be written (${why}), so nothing was. Seal without them, or in another format.`,
      { cause },
    );
  const type = MIME_TYPES[readContainer(bytes).format];
  const file = await addManifest(library, { type, file: bytes }, content).catch((cause: unknown) => {
    throw notWritten(messageOf(cause), cause);
  });
  const { credentials, report } = (await readCredentials(library, file, readContainer(file), NO_LISTS)) ?? {};
  if (credentials?.problem === 'expired' || credentials?.problem === 'certificate') {
    const cause =
      credentials.problem === 'expired'
        ? 'The certificate has expired, or is not valid yet. Renew it'
        : 'Validators refuse this certificate. It must be issued by another one, for digital signatures, with the purpose of C2PA claim signing, e-mail protection or document signing. Get such a one';
    throw new MetasealError('certificate-refused', `${cause}, or seal with a self-made certificate.`);
  }
  if (!report || credentials?.state !== 'valid') throw notWritten(credentials?.reason ?? `${credentials?.codes}`);
  const seal = { payload: bytesToHex(payload), publicKey: bytesToHex(publicKeyOf(content.privateKey)) };
  if ((await bindingOf(library, { type, file }, report, seal)) !== 'exact') throw notWritten('they miss some bytes');
  return file;
}
