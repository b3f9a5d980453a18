/** Raises an examination to the `original` rung, for each of its seals whose original can be had. */
import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import type { ContentMatch } from '../../compare/content-match.ts';
import { matchOriginal, type OriginalMatch } from '../../compare/original/match.ts';
import { MetasealError } from '../../errors.ts';
import type { Pixels } from '../../image/pixels.ts';
import type { SealIdentity } from '../../provenance/c2pa/seal-binding.ts';
import type { Runtime } from '../runtime.ts';
import type { Examination, Finding } from '../verdict/finding.ts';
import { ranked } from '../verdict/ranking.ts';
import { whyNotOriginal, type OriginalFinder } from './candidates.ts';
import {
  sealToCompare,
  wasCompared,
  type ComparedOriginal,
  type OriginalOutcome,
  type UnusedOriginal,
} from './outcome.ts';

/** Of a copy that the lower rungs call another picture, changes must cover this share for it to stay one. */
const ANOTHER_PICTURE = 0.4;

export interface UsedOriginal {
  outcome: ComparedOriginal;
  pixels: Pixels;
}

export interface Compared {
  examination: Examination;
  /** The pixels of the original that `examination.original` is about, to draw the evidence from. */
  original?: Pixels;
  /** For each of the examination's findings that was compared with one. */
  originals?: Map<Finding, UsedOriginal>;
}

interface Raised {
  finding: Finding;
  outcome?: OriginalOutcome;
  original?: Pixels;
}

/** The original overrules the lower rungs either way. Where it cannot tell, it clears nothing and proves nothing. */
export function withMatch(lower: ContentMatch, { outcome, adjustments, regions, part }: OriginalMatch): ContentMatch {
  const { signed, seen, shortfall } = lower;
  if (outcome === 'degraded') return lower.match === 'same' ? { ...lower, shortfall: 'degraded' } : lower;
  const changed = regions.reduce((sum, { width, height }) => sum + width * height, 0);
  const shown = part ? part.width * part.height : 1;
  const proven = { proof: 'original' as const, adjustments, regions, signed, seen, ...(part && { part }) };
  if (outcome === 'altered') {
    const another = lower.match === 'different' && changed > ANOTHER_PICTURE * shown;
    return another ? { ...proven, match: 'different', adjustments: [] } : { ...proven, match: 'altered' };
  }
  const belowExact = shortfall === 'file-edited' || shortfall === 'metadata-edited';
  return { ...proven, match: 'same', ...(belowExact && { shortfall }) };
}

async function findOriginal(
  { c2pa, codec }: Runtime,
  seal: SealIdentity,
  find: OriginalFinder,
): Promise<{ source?: string; bytes: Uint8Array; pixels: Pixels } | UnusedOriginal> {
  let refused: UnusedOriginal = { state: 'not-found' };
  for await (const candidate of find(seal)) {
    if ('state' in candidate) {
      refused = candidate;
      continue;
    }
    const { source, bytes } = candidate;
    try {
      const state = await whyNotOriginal(c2pa, bytes, seal);
      if (!state) return { ...candidate, pixels: (await codec.decode(bytes)).pixels };
      refused = { state, source };
    } catch (error) {
      if (!(error instanceof MetasealError)) throw error;
      refused = { state: 'unreadable', source, detail: error.message };
    }
  }
  return refused;
}

async function raise(
  runtime: Runtime,
  finding: Finding,
  copy: () => Promise<Pixels>,
  find: OriginalFinder,
): Promise<Raised> {
  const seal = sealToCompare(finding);
  if (!seal || finding.kind !== 'seal' || !finding.content || !finding.pose) return { finding };
  const found = await findOriginal(runtime, seal, find);
  if ('state' in found) return { finding, outcome: found };

  const { source, bytes, pixels: original } = found;
  const match = matchOriginal(await copy(), original, finding.pose, finding.content);
  const { outcome: state, toFile, shown } = match;
  const { width, height } = original;
  return {
    finding: { ...finding, content: withMatch(finding.content, match) },
    outcome: { state, source, sha256: bytesToHex(sha256(bytes)), width, height, toFile, shown },
    original,
  };
}

/** `decode` gives the pixels that were examined. It is called only if there is an original to compare them with. */
export async function compareWithOriginals(
  runtime: Runtime,
  examination: Examination,
  decode: () => Promise<Pixels>,
  find: OriginalFinder,
): Promise<Compared> {
  let copy: Promise<Pixels> | undefined;
  const raised: Raised[] = [];
  for (const finding of [examination.finding, ...(examination.others ?? [])]) {
    raised.push(await raise(runtime, finding, () => (copy ??= decode()), find));
  }
  const findings = ranked(raised.map(({ finding }) => finding));
  const { outcome, original } = raised.find(({ finding }) => finding === findings.finding) ?? {};
  const originals = new Map<Finding, UsedOriginal>();
  for (const { finding, outcome, original: pixels } of raised) {
    if (pixels && wasCompared(outcome)) originals.set(finding, { outcome, pixels });
  }
  return { examination: { ...examination, ...findings, ...(outcome && { original: outcome }) }, original, originals };
}
