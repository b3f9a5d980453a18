/** What a file says beside its seal: Content Credentials, unsigned labels and metadata. And the `exact` rung. */
import type { ContentMatch } from '../../compare/content-match.ts';
import { unlessMalformed } from '../../image/files/bytes.ts';
import { readContainer } from '../../image/files/containers/read.ts';
import { MIME_TYPES } from '../../image/files/format.ts';
import { readCredits } from '../../image/files/metadata/credits.ts';
import type { Credentials } from '../../provenance/c2pa/credentials.ts';
import type { C2paLibrary } from '../../provenance/c2pa/library.ts';
import { readCredentials, type ReadOptions } from '../../provenance/c2pa/read.ts';
import { bindingOf, type Binding } from '../../provenance/c2pa/seal-binding.ts';
import { readFacts } from '../../provenance/labels/facts.ts';
import { readFields } from '../../provenance/labels/fields.ts';
import { readLabels } from '../../provenance/labels/labels.ts';
import type { Examination } from '../verdict/finding.ts';

const SEAL_BY_BINDING = {
  exact: 'own',
  'metadata-edited': 'own',
  'file-edited': 'own',
  damaged: undefined,
  'other-key': 'other-key',
  'other-seal': 'not-found',
} satisfies Record<Binding, Credentials['seal']>;

/** The validator works while the seal is being looked for. Nothing that it meets can cost the seal its verdict. */
export async function withFileClaims(
  library: C2paLibrary,
  file: Uint8Array,
  examineSeal: () => Promise<Examination>,
  options?: ReadOptions,
): Promise<Examination> {
  const container = unlessMalformed(() => readContainer(file));
  if (!container) return examineSeal();
  const [read, examination, fields] = await Promise.all([
    readCredentials(library, file, container, options),
    examineSeal(),
    readFields(container.metadata),
  ]);
  const labels = readLabels(fields);
  const metadata = readFacts(fields, readCredits(container.metadata));
  const unsigned = { ...examination, ...(labels.length > 0 && { labels }), ...(metadata && { metadata }) };
  if (!read) return unsigned;

  const { finding } = examination;
  const found = finding.kind === 'seal' ? finding : undefined;
  const seal = found?.qr.payload ? { payload: found.qr.payload, publicKey: found.claim.publicKey } : undefined;
  const asset = { type: MIME_TYPES[container.format], file };
  const binding = read.report && (await bindingOf(library, asset, read.report, seal).catch(() => undefined));
  return {
    ...unsigned,
    finding: found?.content ? { ...found, content: withBinding(found.content, binding) } : finding,
    credentials: withoutGaps({ ...read.credentials, seal: binding && SEAL_BY_BINDING[binding] }),
  };
}

/** A manifest raises the proof of a picture that matches its seal. It never overrules the seal's own check. */
function withBinding(content: ContentMatch, binding: Binding | undefined): ContentMatch {
  if (content.match !== 'same' || content.part) return content;
  if (binding === 'exact') return withoutGaps({ ...content, proof: 'exact', shortfall: undefined });
  const cause = binding === 'damaged' ? 'file-edited' : binding;
  const edited = cause === 'metadata-edited' || cause === 'file-edited';
  return edited ? { ...content, shortfall: content.shortfall ?? cause } : content;
}

/** Members that do not apply are left out, as they are once a result has been stored or sent. */
function withoutGaps<Plain>(value: Plain): Plain {
  return JSON.parse(JSON.stringify(value)) as Plain;
}
