/** What the engine's worker can do. */
import { checkFileSize } from '../../image/files/limits.ts';
import type { Pixels } from '../../image/pixels.ts';
import { inspectOriginal, type Publishable } from '../../pipeline/original/publish.ts';
import type { Runtime } from '../../pipeline/runtime.ts';
import { sealFile, type SealOptions, type SealResult } from '../../pipeline/seal.ts';
import type { Examination } from '../../pipeline/verdict/finding.ts';
import { readAnchors } from '../trust/anchors.ts';
import { examineFile, examinePixels, type VerifyStep } from '../../pipeline/verify.ts';
import { compareAndDraw, type Comparison } from './original.ts';
import { previewUrl } from './preview.ts';
import type { Provider } from './provider.ts';
import { decodeOnce } from './recent-decodes.ts';
import { sight, type ScreenView, type Sighting } from './screen-match.ts';
import { proveGpu } from './self-test.ts';

export interface JobContext {
  runtime: Runtime;
  provider: Provider;
  onStep: (step: VerifyStep) => void;
}

export interface Examined {
  examination: Examination;
  preview?: string;
  provider: Provider;
}

export const JOBS = { warmUp, examine, compare, original, publishable, seal };

export type JobName = keyof typeof JOBS;
export type JobInput<Name extends JobName> = Parameters<(typeof JOBS)[Name]>[0];
export type JobOutput<Name extends JobName> = Awaited<ReturnType<(typeof JOBS)[Name]>>;

export interface WorkerRequest {
  name: JobName;
  input: unknown;
  provider: Provider;
}

export type WorkerReply = { step: VerifyStep } | { output: unknown } | { code?: string; message: string };

/** Checks the welcome page's sample, so that the model is read and the code of a check is compiled. */
async function warmUp(_: null, { runtime }: JobContext): Promise<void> {
  const sample = await fetch('/samples/sealed.jpg');
  const { pixels } = await runtime.codec.decode(await bytesOf(await sample.blob()));
  await examinePixels(runtime.network, pixels);
}

async function examine(
  { file, quick, previewSide, fetchFrom }: { file: Blob; quick: boolean; previewSide: number; fetchFrom?: string[] },
  { runtime, provider, onStep }: JobContext,
): Promise<Examined> {
  // The preview is drawn from the very pixels that were examined.
  let pixels: Pixels | undefined;
  const decode: Runtime['codec']['decode'] = async (bytes) => {
    const decoded = await decodeOnce(runtime.codec, bytes);
    pixels = decoded.pixels;
    return decoded;
  };
  const watched = { ...runtime, codec: { ...runtime.codec, decode } };
  const options = { quick, onStep, credentials: { anchors: readAnchors, fetchFrom } };
  const examination = { ...(await examineFile(watched, await bytesOf(file), options)), claimsRead: true };
  // A signature cannot come from a faulty GPU, but "no seal" can.
  if (provider === 'webgpu' && examination.finding.kind !== 'seal') await proveGpu(runtime.network);
  return { examination, provider, preview: pixels && (await previewUrl(pixels, previewSide)) };
}

/** For each view, what it saw of the file's picture: null if it saw another. */
async function compare(
  { file, views }: { file: Blob; views: ScreenView[] },
  { runtime }: JobContext,
): Promise<(Sighting | null)[]> {
  const { pixels } = await decodeOnce(runtime.codec, await bytesOf(file));
  return Promise.all(views.map((view) => sight(pixels, view)));
}

async function original(
  input: { file: Blob; examination: Examination; original: Blob; source?: string },
  { runtime }: JobContext,
): Promise<Comparison> {
  const { pixels } = await decodeOnce(runtime.codec, await bytesOf(input.file));
  const candidate = { source: input.source, bytes: await bytesOf(input.original) };
  return compareAndDraw(runtime, input.examination, pixels, candidate);
}

async function publishable({ file }: { file: Blob }, { runtime }: JobContext): Promise<Publishable> {
  return inspectOriginal(runtime, await bytesOf(file));
}

async function seal(
  { file, options, modelCaption }: { file: Blob; options: Omit<SealOptions, 'describe'>; modelCaption?: string },
  { runtime, provider }: JobContext,
): Promise<SealResult> {
  if (provider === 'webgpu') await proveGpu(runtime.network);
  const describe = modelCaption === undefined ? undefined : async (): Promise<string> => modelCaption;
  return sealFile(runtime, await bytesOf(file), { ...options, describe });
}

async function bytesOf(file: Blob): Promise<Uint8Array> {
  checkFileSize(file.size);
  return new Uint8Array(await file.arrayBuffer());
}
