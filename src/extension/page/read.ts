/** Reads a picture inside its page: the pixels that its element holds, or its file with the page's own rights. */
import type { Shown } from './elements.ts';

/** As base64, a larger file would not fit in a message. The extension then downloads it itself. */
const MAX_MESSAGE_FILE_BYTES = 40_000_000;
const FETCH_TIMEOUT_MS = 20_000;

export async function pixelsAsPng(shown: Shown, longSide: number): Promise<string | null> {
  try {
    return isBlank(shown) ? null : await asDataUrl(await draw(shown, longSide).canvas.convertToBlob());
  } catch {
    // A style sheet's picture has no pixels to read, and another origin's picture taints the canvas.
    return null;
  }
}

/** A transparent spacer, or a WebGL canvas that keeps no copy of what it shows. */
export function isBlank(shown: Shown): boolean {
  return sample(shown)?.every((value) => value === 0) ?? false;
}

export async function fetchAsDataUrl(url: string, credentials: RequestCredentials): Promise<string | null> {
  try {
    const signal = AbortSignal.timeout(FETCH_TIMEOUT_MS);
    const response = await fetch(url, { cache: 'force-cache', headers: { accept: 'image/*' }, credentials, signal });
    if (!response.ok || Number(response.headers.get('content-length')) > MAX_MESSAGE_FILE_BYTES) return null;
    const file = await response.blob();
    return file.size > MAX_MESSAGE_FILE_BYTES ? null : await asDataUrl(file);
  } catch {
    return null;
  }
}

function sample(shown: Shown): Uint8ClampedArray | undefined {
  try {
    return draw(shown, 16).getImageData(0, 0, 16, 16).data;
  } catch {
    return undefined;
  }
}

function draw({ element, css }: Shown, longSide: number): OffscreenCanvasRenderingContext2D {
  const size = !css && naturalSize(element);
  const scale = size ? Math.min(1, longSide / Math.max(size.width, size.height)) : 0;
  const context =
    size && new OffscreenCanvas(Math.ceil(size.width * scale), Math.ceil(size.height * scale)).getContext('2d');
  if (!context) throw new Error('no pixels');
  context.imageSmoothingQuality = 'high';
  context.drawImage(element as CanvasImageSource, 0, 0, context.canvas.width, context.canvas.height);
  return context;
}

export function naturalSize(element: Element): { width: number; height: number } | undefined {
  if (element instanceof HTMLImageElement) return { width: element.naturalWidth, height: element.naturalHeight };
  if (element instanceof HTMLCanvasElement) return { width: element.width, height: element.height };
  if (element instanceof HTMLVideoElement && (element.played.length || element.currentTime || !element.poster))
    return { width: element.videoWidth, height: element.videoHeight };
  return undefined;
}

function asDataUrl(blob: Blob): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result as string);
    reader.onerror = reject;
    reader.readAsDataURL(blob);
  });
}
