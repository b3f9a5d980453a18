/** What it means that a check found neither Content Credentials nor a label. */
import type { CheckRecord } from '../result/record.ts';

/** False where a capture or an element's pixels stood in. A page gives a file only for a `blob:` or `data:` address. */
export function fromFile({ method, imageUrl = '' }: CheckRecord): boolean {
  return method !== 'capture' && (method !== 'page' || /^(blob|data):/.test(imageUrl));
}

/** The message that says so, if there is something to say. */
export function absenceOf(record: CheckRecord): string | undefined {
  const { claimsRead, credentials, labels, picture } = record.examination;
  if (credentials || labels || !claimsRead || !picture) return undefined;
  return fromFile(record) ? 'credentials_none' : 'credentials_not_looked_for';
}
