/** Adds a manifest to a sealed file. It states only what sealing knows: a file was opened, and given a watermark. */
import packageJson from '../../../package.json' with { type: 'json' };
import type { PrivateKey } from '../../trust/keys/key.ts';
import { AI_SOURCE_TYPES } from '../source-type.ts';
import { claimSigner } from './cose.ts';
import type { AiRole } from './credentials.ts';
import { offlineSettings, type C2paLibrary } from './library.ts';
import { sealAssertions } from './seal-binding.ts';

const PARENT = 'parent';
/**
 * A validator fails a file over any fault of an ingredient that the manifest does not record. So the parent is judged as
 * the strictest would: with no anchors, and only the key purposes that C2PA itself names.
 */
const STRICTEST = {
  use_default_ekus: false,
  trust_config: ['1.3.6.1.4.1.62558.2.1', '1.3.6.1.5.5.7.3.4', '1.3.6.1.5.5.7.3.36'].join('\n'),
};

export interface ManifestContent {
  privateKey: PrivateKey;
  /** DER, the certificate of `privateKey` first. */
  chain: readonly Uint8Array[];
  payload: Uint8Array;
  caption: string;
  /** The file that was sealed. With `file`, its own manifest is kept. */
  parent: { type: string; file?: Uint8Array };
  /** What that file said about AI, where no kept manifest says it. */
  aiRole?: AiRole;
}

export function addManifest(
  library: C2paLibrary,
  { type, file }: { type: string; file: Uint8Array },
  { privateKey, chain, payload, caption, parent, aiRole }: ManifestContent,
): Promise<Uint8Array> {
  const labelled = aiRole && {
    digitalSourceType: AI_SOURCE_TYPES[aiRole],
    description: 'The opened file was labelled as generative AI. The signer repeats that label.',
  };
  const actions = [
    { action: 'c2pa.opened', parameters: { ingredientIds: [PARENT] }, ...labelled },
    { action: 'c2pa.watermarked.bound', description: 'Added an invisible, signed seal.' },
  ];
  const described = { '@context': { dc: 'http://purl.org/dc/elements/1.1/' }, 'dc:description': caption };
  const definition = {
    claim_generator_info: [{ name: 'metaseal', version: packageJson.version }],
    assertions: [
      { label: 'c2pa.actions.v2', data: { actions }, created: true },
      ...sealAssertions(payload, chain[0], file),
      ...(caption ? [{ label: 'cawg.metadata', data: described, kind: 'Json', created: true }] : []),
    ],
  };
  return signManifest(library, { type, file }, definition, { privateKey, chain, parent });
}

/** Signs any manifest definition. Its actions name the parent, if there is one, as `parent`. */
export function signManifest(
  library: C2paLibrary,
  asset: { type: string; file: Uint8Array },
  definition: object,
  {
    privateKey,
    chain,
    parent,
  }: Pick<ManifestContent, 'privateKey' | 'chain'> & Partial<Pick<ManifestContent, 'parent'>>,
): Promise<Uint8Array> {
  // No thumbnail and no file name: either could publish what the signer cropped away or never meant to show.
  const builder = { thumbnail: { enabled: false }, bmff_hash_exclude_free_and_skip_boxes: false };
  const ingredient = { label: PARENT, relationship: 'parentOf', format: parent?.type, title: 'Source picture' };
  const { reserveSize, sign } = claimSigner(privateKey, chain);
  const task = {
    ...asset,
    settings: offlineSettings({ builder, trust: STRICTEST, verify: { verify_after_sign: false } }),
    definition: JSON.stringify(definition),
    parent: parent && { ...parent, definition: JSON.stringify(ingredient) },
    reserveSize,
  };
  return library.sign(task, sign);
}
