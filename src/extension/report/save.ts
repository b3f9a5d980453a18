/** Saves evidence from any extension page. Verdicts are judged by the user's trust at that moment. */
import { download } from '../base/ui/save-file.ts';
import type { CheckRecord } from '../result/record.ts';
import { verdictsOf } from '../result/seals.ts';
import { readKnownSigners } from '../trust/store.ts';
import { auditCsv, auditJson } from './audit-file.ts';

/** With `fileUrl`, a `blob:` URL of the bytes that were checked, the report carries that file. */
export async function saveReport(record: CheckRecord & { fileUrl?: string }): Promise<void> {
  const [{ reportHtml }, { attachmentOf }] = await Promise.all([import('./report.tsx'), import('./attachment.ts')]);
  const verdicts = verdictsOf(record.examination, await readKnownSigners());
  const html = await reportHtml(record, verdicts, await attachmentOf(record));
  download(`metaseal-report-${stamp(record.checkedAt)}.html`, new Blob([html], { type: 'text/html' }));
}

export async function saveAudit(records: readonly CheckRecord[], format: 'csv' | 'json'): Promise<void> {
  const [write, type] = format === 'csv' ? [auditCsv, 'text/csv'] : [auditJson, 'application/json'];
  const text = write(records, await readKnownSigners());
  download(`metaseal-audit-${stamp(new Date().toISOString())}.${format}`, new Blob([text], { type }));
}

/** `2026-03-01T12-30-05Z`: colons are not allowed in file names everywhere. */
function stamp(time: string): string {
  return `${time.slice(0, 19).replaceAll(':', '-')}Z`;
}
