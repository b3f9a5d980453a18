/** Hands a file to the browser's downloads, which never overwrite an existing file unasked. */

/** The browser reads the blob after the click, and may first ask where to save it. */
const KEEP_MS = 300_000;

export function download(name: string, blob: Blob): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(blob);
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), KEEP_MS);
}
