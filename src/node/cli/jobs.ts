/** The work done on one file. It only reads: the main process writes and prints, in input order. */
import { createHash } from 'node:crypto';
import type { Pixels } from '../../image/pixels.ts';
import { sealFile, type SealOptions, type SealResult } from '../../pipeline/seal.ts';
import type { Examination } from '../../pipeline/verdict/finding.ts';
import { examineFile, examinePattern } from '../../pipeline/verify.ts';
import { readOptionsOf } from '../credential-options.ts';
import { nodeRuntime } from '../runtime.ts';
import type { CredentialRequest } from './anchors.ts';
import { readPicture } from './download.ts';
import { drawEvidence, type EvidencePicture } from './evidence.ts';

interface VerifyRequest {
  path: string;
  /** The file shows a bare QR code. */
  pattern?: boolean;
  quick?: boolean;
  evidence?: boolean;
  credentials: CredentialRequest;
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

async function verify({ path, pattern, quick, evidence, credentials }: VerifyRequest): Promise<VerifyReply> {
  const runtime = nodeRuntime();
  const bytes = await readPicture(path);
  const decode = async (): Promise<Pixels> => (await runtime.codec.decode(bytes)).pixels;
  const options = { quick, credentials: readOptionsOf(credentials, credentials.saved) };
  const examination = pattern ? examinePattern(await decode()) : await examineFile(runtime, bytes, options);
  return {
    examination,
    sha256: createHash('sha256').update(bytes).digest('hex'),
    evidence: evidence ? await drawEvidence(examination.finding, decode) : undefined,
  };
}

async function seal({ path, modelCaption, ...options }: SealRequest): Promise<SealResult> {
  return sealFile(nodeRuntime(), await readPicture(path), { ...options, describe: async () => modelCaption });
}

export interface Jobs {
  verify: { request: VerifyRequest; reply: VerifyReply };
  seal: { request: SealRequest; reply: SealResult };
}

export type RunJob = <Name extends keyof Jobs>(
  name: Name,
  request: Jobs[Name]['request'],
) => Promise<Jobs[Name]['reply']>;

const JOBS: { [Name in keyof Jobs]: (request: Jobs[Name]['request']) => Promise<Jobs[Name]['reply']> } = {
  verify,
  seal,
};

export const runJob: RunJob = (name, request) => JOBS[name](request);
