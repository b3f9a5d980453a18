/** The work done on one file. It only reads: the main process writes and prints, in input order. */
import { createHash } from 'node:crypto';
import type { Pixels } from '../../image/pixels.ts';
import type { OriginalFinder } from '../../pipeline/original/candidates.ts';
import { compareWithOriginals } from '../../pipeline/original/compare.ts';
import { inspectOriginal, type Publishable } from '../../pipeline/original/publish.ts';
import { sealFile, type SealOptions, type SealResult } from '../../pipeline/seal.ts';
import type { Examination } from '../../pipeline/verdict/finding.ts';
import { examineFile, examinePattern } from '../../pipeline/verify.ts';
import { readOptionsOf } from '../credential-options.ts';
import { originalFinder } from '../originals.ts';
import { nodeRuntime } from '../runtime.ts';
import type { CredentialRequest } from './anchors.ts';
import { readPicture } from './download.ts';
import { drawEvidence, type EvidencePicture } from './evidence.ts';
import type { OriginalRequest } from './originals.ts';

interface VerifyRequest {
  path: string;
  /** The file shows a bare QR code. */
  pattern?: boolean;
  quick?: boolean;
  evidence?: boolean;
  credentials: CredentialRequest;
  originals?: OriginalRequest;
}

export interface VerifyReply {
  examination: Examination;
  sha256?: string;
  evidence?: EvidencePicture[];
}

interface SealRequest extends Omit<SealOptions, 'describe'> {
  path: string;
  /** The captioner runs once for all workers, so its caption comes with the request. */
  modelCaption?: string;
}

export interface PublishReply extends Publishable {
  bytes: Uint8Array;
}

/** A process serves one run, and so goes through that run's folders of originals once. */
let finder: Promise<OriginalFinder> | undefined;

async function verify({ path, pattern, quick, evidence, credentials, originals }: VerifyRequest): Promise<VerifyReply> {
  const runtime = nodeRuntime();
  const bytes = await readPicture(path);
  const decode = async (): Promise<Pixels> => (await runtime.codec.decode(bytes)).pixels;
  const options = { quick, credentials: readOptionsOf(credentials, credentials.saved) };
  const examined = pattern ? examinePattern(await decode()) : await examineFile(runtime, bytes, options);
  const find = originals && (await (finder ??= originalFinder(originals.paths, originals.fetchFor)));
  const compared = find ? await compareWithOriginals(runtime, examined, decode, find) : { examination: examined };
  return {
    examination: compared.examination,
    sha256: createHash('sha256').update(bytes).digest('hex'),
    evidence: evidence ? await drawEvidence(compared, decode) : undefined,
  };
}

async function seal({ path, modelCaption, ...options }: SealRequest): Promise<SealResult> {
  return sealFile(nodeRuntime(), await readPicture(path), { ...options, describe: async () => modelCaption });
}

async function publish({ path }: { path: string }): Promise<PublishReply> {
  const bytes = await readPicture(path);
  return { ...(await inspectOriginal(nodeRuntime(), bytes)), bytes };
}

export interface Jobs {
  publish: { request: { path: string }; reply: PublishReply };
  verify: { request: VerifyRequest; reply: VerifyReply };
  seal: { request: SealRequest; reply: SealResult };
}

export type RunJob = <Name extends keyof Jobs>(
  name: Name,
  request: Jobs[Name]['request'],
) => Promise<Jobs[Name]['reply']>;

const JOBS: { [Name in keyof Jobs]: (request: Jobs[Name]['request']) => Promise<Jobs[Name]['reply']> } = {
  publish,
  verify,
  seal,
};

export const runJob: RunJob = (name, request) => JOBS[name](request);
