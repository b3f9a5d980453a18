/** One check of one picture, as plain JSON, from the click to its result. */
import type { VerifyStep } from '../../pipeline/verify.ts';
import type { Provider } from '../engine/provider.ts';
import type { CheckRecord } from './record.ts';

export interface Check extends CheckRecord {
  /** It came from a private window, and must never be written to disk. */
  incognito: boolean;
  /** What ran the network. */
  provider?: Provider;
  /** A `blob:` URL of the bytes that were checked, good until the browser closes or the check is dropped. */
  fileUrl?: string;
  /** Its original is being fetched or compared. */
  comparing?: boolean;
}

export type CheckStep = 'find' | VerifyStep;

export interface RunningCheck extends Pick<Check, 'id' | 'checkedAt' | 'incognito'> {
  step: CheckStep;
}

export function isFinished<Done extends CheckRecord>(check: Done | RunningCheck): check is Done {
  return 'examination' in check;
}
