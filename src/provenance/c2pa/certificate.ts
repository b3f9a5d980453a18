/** X.509 certificates (RFC 5280): whose key one holds, and a self-made chain for a signer who has none. */
import { p256 } from '@noble/curves/nist.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex, concatBytes } from '@noble/hashes/utils.js';
import * as asn1 from 'asn1js';
import { MetasealError } from '../../errors.ts';
import { decodeText } from '../../text/decode.ts';
import { shortFingerprint } from '../../text/display.ts';
import { encode, members, objectId, octets, readSequence, sequence, type Element } from '../../trust/keys/der.ts';
import { keyFingerprint, publicKeyOf, spkiOf, type PrivateKey, type PublicKey } from '../../trust/keys/key.ts';
import { readPem, writePem } from '../../trust/keys/pem.ts';
import { readSpki } from '../../trust/keys/structures.ts';

export interface Certificate {
  der: Uint8Array;
  /** The subject's common name, else its organisation. */
  name: string;
  /** SHA-256 of the DER, in hex. */
  fingerprint: string;
  /** Absent unless the key is on P-256. */
  publicKey?: PublicKey;
}

interface ChainOptions {
  name?: string;
  /** A GeneralizedTime. */
  until?: string;
}

const OID = {
  ecdsaWithSha256: '1.2.840.10045.4.3.2',
  commonName: '2.5.4.3',
  organisation: '2.5.4.10',
  subjectKeyId: '2.5.29.14',
  keyUsage: '2.5.29.15',
  basicConstraints: '2.5.29.19',
  authorityKeyId: '2.5.29.35',
  extendedKeyUsage: '2.5.29.37',
  claimSigning: '1.3.6.1.4.1.62558.2.1',
  /** Validators older than C2PA 2.2 know no claim-signing purpose, and accept this one. */
  emailProtection: '1.3.6.1.5.5.7.3.4',
};
const CONTEXT_CLASS = 3;
const KEY_USAGE = { digitalSignature: [0x80, 7], keyCertSign: [0x04, 2] } as const;
const SEQUENCE_TAG = 0x30;
/** RFC 5280 gives this end to a certificate that has none. */
const NO_END = '99991231235959Z';

/** Throws if `der` is no certificate. */
export function readCertificate(der: Uint8Array): Certificate {
  const fields = members(readSequence(der)[0]);
  const [, , , , subject, spki] = fields[0].idBlock.tagClass === CONTEXT_CLASS ? fields.slice(1) : fields;
  const attributes = members(subject).flatMap((set) => (set instanceof asn1.Set ? set.valueBlock.value : []));
  const attribute = (id: string): string | undefined => {
    const value = attributes.map(members).find(([type]) => objectId(type) === id)?.[1];
    return value instanceof asn1.BaseStringBlock ? value.getValue() : undefined;
  };
  const name = attribute(OID.commonName) ?? attribute(OID.organisation) ?? '';
  return { der, name, fingerprint: bytesToHex(sha256(der)), publicKey: p256KeyIn(members(spki)) };
}

function p256KeyIn(spki: Element[]): PublicKey | undefined {
  try {
    return readSpki(encode(sequence(...spki)));
  } catch {
    return undefined;
  }
}

/** The certificates in a PEM bundle or a DER file, in order. */
export function parseCertificates(file: string | Uint8Array): Certificate[] {
  const unreadable = (cause?: unknown): MetasealError =>
    new MetasealError(
      'bad-certificate',
      'No whole X.509 certificate was found. Give a PEM file with "BEGIN CERTIFICATE" blocks, or a DER file.',
      { cause },
    );
  let certificates: Certificate[];
  try {
    const binary = typeof file !== 'string' && file[0] === SEQUENCE_TAG && file[1] >= 0x80;
    const blocks = binary ? [{ label: 'CERTIFICATE', der: file }] : readPem(decodeText(file));
    certificates = blocks.filter(({ label }) => label === 'CERTIFICATE').map(({ der }) => readCertificate(der));
  } catch (cause) {
    throw unreadable(cause);
  }
  if (certificates.length === 0) throw unreadable();
  return certificates;
}

export function certificatePem(der: Uint8Array): string {
  return writePem({ label: 'CERTIFICATE', der });
}

/**
 * A leaf and its root, both for the seal's key: validators refuse a leaf that signs itself. By default they name nobody,
 * never expire, and are the same for every picture, so that the root can be added as an anchor.
 */
export function selfMadeChain(privateKey: PrivateKey, { name, until = NO_END }: ChainOptions = {}): Uint8Array[] {
  const publicKey = publicKeyOf(privateKey);
  const keyId = sha256(publicKey).subarray(0, 20);
  const holder = name ?? `metaseal key ${shortFingerprint(keyFingerprint(publicKey))}`;
  const root = nameOf(holder, `Self-made root of ${holder}`);

  const issue = (serial: number, subject: Element, extensions: Element[]): Uint8Array => {
    const algorithm = sequence(oid(OID.ecdsaWithSha256));
    const body = sequence(
      explicit(0, new asn1.Integer({ value: 2 })),
      new asn1.Integer({ valueHex: concatBytes(Uint8Array.of(serial), keyId.subarray(0, 15)) }),
      algorithm,
      root,
      sequence(new asn1.UTCTime({ value: '000101000000Z' }), new asn1.GeneralizedTime({ value: until })),
      subject,
      sequence(...readSequence(spkiOf(publicKey))),
      explicit(3, sequence(...extensions, extension(OID.subjectKeyId, octets(keyId)))),
    );
    const signature = p256.sign(encode(body), privateKey, { format: 'der' });
    return encode(sequence(body, algorithm, new asn1.BitString({ valueHex: signature })));
  };

  const issuerKeyId = new asn1.Primitive({ idBlock: { tagClass: CONTEXT_CLASS, tagNumber: 0 }, valueHex: keyId });
  return [
    issue(2, nameOf(holder, holder), [
      extension(OID.basicConstraints, sequence(), true),
      keyUsage('digitalSignature'),
      extension(OID.extendedKeyUsage, sequence(oid(OID.claimSigning), oid(OID.emailProtection))),
      extension(OID.authorityKeyId, sequence(issuerKeyId)),
    ]),
    issue(1, root, [
      extension(OID.basicConstraints, sequence(new asn1.Boolean({ value: true })), true),
      keyUsage('keyCertSign'),
    ]),
  ];
}

function oid(value: string): Element {
  return new asn1.ObjectIdentifier({ value });
}

function explicit(tagNumber: number, content: Element): Element {
  return new asn1.Constructed({ idBlock: { tagClass: CONTEXT_CLASS, tagNumber }, value: [content] });
}

function nameOf(organisation: string, commonName: string): Element {
  const attribute = (id: string, value: string): Element =>
    new asn1.Set({ value: [sequence(oid(id), new asn1.Utf8String({ value }))] });
  return sequence(attribute(OID.organisation, organisation), attribute(OID.commonName, commonName));
}

function extension(id: string, value: Element, critical = false): Element {
  return sequence(oid(id), ...(critical ? [new asn1.Boolean({ value: true })] : []), octets(encode(value)));
}

function keyUsage(usage: keyof typeof KEY_USAGE): Element {
  const [bit, unusedBits] = KEY_USAGE[usage];
  return extension(OID.keyUsage, new asn1.BitString({ valueHex: Uint8Array.of(bit), unusedBits }), true);
}
