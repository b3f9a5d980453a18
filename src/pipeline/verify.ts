/** picture -> align -> INN inverse -> QR -> signature -> content match. `judge` then adds the signer's trust. */
import { MetasealError } from '../errors.ts';
import type { Pixels } from '../image/pixels.ts';
import type { ReadOptions } from '../provenance/c2pa/read.ts';
import { readPayload } from '../provenance/read.ts';
import { decodePattern } from '../watermark/code/qr.ts';
import { findSeals } from '../watermark/extract.ts';
import type { Network } from '../watermark/inn/network.ts';
import type { Extraction } from '../watermark/reading.ts';
import { poseOf } from '../watermark/view.ts';
import { compareContent } from './compare-content.ts';
import { compareLocated } from './compare-located.ts';
import { withFileClaims } from './credentials/examine.ts';
import { bareQr, recoveredQr } from './recovered-qr.ts';
import type { Runtime } from './runtime.ts';
import type { Examination, Finding } from './verdict/finding.ts';
import { ranked, type Findings } from './verdict/ranking.ts';

export type VerifyStep = 'decode' | 'extract' | 'align' | 'signature' | 'content';

export interface ExamineOptions {
  /** For audits: looks further only where the picture as it stands shows traces of a seal. */
  quick?: boolean;
  onStep?: (step: VerifyStep) => void;
  /** How to read a file's Content Credentials. */
  credentials?: ReadOptions;
}

/** The grid has 96 cells a side, and each needs a pixel. */
const MIN_SIDE = 96;

async function findingOf(
  network: Network,
  pixels: Pixels,
  extraction: Extraction,
  { onStep }: ExamineOptions,
): Promise<Finding> {
  const qr = recoveredQr(extraction);
  if (!extraction.decoded) return { kind: 'traces', qr };

  onStep?.('signature');
  const reading = readPayload(extraction.decoded.payload);
  if (reading.kind !== 'seal') return { ...reading, qr };

  onStep?.('content');
  const content = await compareLocated(network, pixels, extraction, reading.statement, (picture, placed) =>
    compareContent(network, picture, reading.statement, placed),
  );
  return { kind: 'seal', qr, claim: reading.claim, content, pose: poseOf(extraction) };
}

async function find(network: Network, pixels: Pixels, options: ExamineOptions): Promise<Findings> {
  const { quick, onStep } = options;
  onStep?.('extract');
  const findings: Finding[] = [];
  for (const extraction of await findSeals(network, pixels, { quick, onSearch: () => onStep?.('align') })) {
    findings.push(await findingOf(network, pixels, extraction, options));
  }
  return ranked(findings);
}

export async function examinePixels(
  network: Network,
  pixels: Pixels,
  options: ExamineOptions = {},
): Promise<Examination> {
  const { width, height } = pixels;
  const picture = { width, height, animated: false };
  if (Math.min(width, height) < MIN_SIDE) {
    const message = `The picture is too small to hold a seal (${width}x${height}). Check a larger copy of it.`;
    return { finding: { kind: 'error', code: 'picture-too-small', message }, picture };
  }
  const { finding, ...others } = await find(network, pixels, options);
  if (network.older && (finding.kind === 'nothing' || finding.kind === 'traces')) {
    const older = await examinePixels(network.older, pixels, options);
    if (older.finding.kind !== 'nothing') return older;
  }
  return {
    finding,
    ...others,
    model: network.name,
    picture,
    ...(options.quick && finding.kind === 'nothing' && { quick: true }),
  };
}

/** A bad file gives a finding of kind `error`. Only a fault of the runtime rejects. */
export function examineFile(runtime: Runtime, bytes: Uint8Array, options: ExamineOptions = {}): Promise<Examination> {
  return withFileClaims(runtime.c2pa, bytes, () => examineSealIn(runtime, bytes, options), options.credentials);
}

async function examineSealIn(
  { codec, network }: Runtime,
  bytes: Uint8Array,
  options: ExamineOptions,
): Promise<Examination> {
  try {
    options.onStep?.('decode');
    const { info, pixels } = await codec.decode(bytes);
    const picture = { width: pixels.width, height: pixels.height, animated: info.animated };
    return { ...(await examinePixels(network, pixels, options)), picture };
  } catch (error) {
    if (!(error instanceof MetasealError)) throw error;
    return { finding: { kind: 'error', code: error.code, message: error.message } };
  }
}

/** Checks a picture of a QR code, which has no content to compare. */
export function examinePattern(qrImage: Pixels): Examination {
  const picture = { width: qrImage.width, height: qrImage.height, animated: false };
  const payload = decodePattern(qrImage);
  if (!payload) return { finding: { kind: 'nothing' }, picture };
  const [reading, qr] = [readPayload(payload), bareQr(payload)];
  return {
    finding: reading.kind === 'seal' ? { kind: 'seal', qr, claim: reading.claim } : { ...reading, qr },
    picture,
  };
}
