/** Runs the WebAssembly kernels, which work on copies in a memory of their own. */
import { BINARY, type Kernels } from './binary.ts';

export type { Kernels };

const PAGE = 65536;
/** Buffers start on a cache line, and a kernel may run over the end of one by this much. */
const LINE = 64;
/** WebAssembly's memory never shrinks, so one that a large picture grew past this is given up. */
const MAX_KEPT_BYTES = 64 * 2 ** 20;
/** Pixels pass through in strips of about this size, which stay in the processor's cache. */
export const STRIP_BYTES = 128 * 1024;

/** Buffers last until the job returns. A view lasts only until the next buffer is made. */
export interface Heap {
  /** The address of a buffer with any contents. */
  reserve(bytes: number): number;
  zeros(bytes: number): number;
  /** The address of a copy. */
  put(values: ArrayBufferView): number;
  write(address: number, values: ArrayBufferView): void;
  bytes(address: number, length: number): Uint8Array;
  floats(address: number, length: number): Float32Array;
  putPlane(plane: { width: number; height: number; data: Float32Array }): HeapPlane;
  reservePlane(width: number, height: number): HeapPlane;
  /** A copy that outlasts the job. */
  takePlane(plane: HeapPlane): { width: number; height: number; data: Float32Array };
}

/** A plane in the kernels' memory, for jobs of several steps. */
export interface HeapPlane {
  width: number;
  height: number;
  address: number;
}

let compiled: WebAssembly.Module | undefined;
/** A job within a job has an instance of its own. */
const idle: Kernels[] = [];

function bytesOf(text: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

/** Chromium compiles up to 8 MB synchronously, on any thread. */
function instantiate(): Kernels {
  compiled ??= new WebAssembly.Module(bytesOf(atob(BINARY)));
  return new WebAssembly.Instance(compiled).exports as unknown as Kernels;
}

function heapOf({ memory, heapStart }: Kernels): Heap {
  let top = heapStart();
  let buffer = memory.buffer;
  const heap: Heap = {
    reserve(bytes) {
      const address = Math.ceil(top / LINE) * LINE;
      top = address + bytes + LINE;
      if (top > buffer.byteLength) {
        memory.grow(Math.ceil((top - buffer.byteLength) / PAGE));
        buffer = memory.buffer;
      }
      return address;
    },
    zeros(bytes) {
      const address = heap.reserve(bytes);
      heap.bytes(address, bytes + LINE).fill(0);
      return address;
    },
    put(values) {
      const address = heap.reserve(values.byteLength);
      heap.write(address, values);
      return address;
    },
    write(address, values) {
      heap.bytes(address, values.byteLength).set(new Uint8Array(values.buffer, values.byteOffset, values.byteLength));
    },
    bytes: (address, length) => new Uint8Array(buffer, address, length),
    floats: (address, length) => new Float32Array(buffer, address, length),
    putPlane: ({ width, height, data }) => ({ width, height, address: heap.put(data) }),
    reservePlane: (width, height) => ({ width, height, address: heap.reserve(4 * width * height) }),
    takePlane: ({ width, height, address }) => ({ width, height, data: heap.floats(address, width * height).slice() }),
  };
  return heap;
}

/** The job must be synchronous, and copy out what it returns. */
export function withKernels<Result>(job: (kernels: Kernels, heap: Heap) => Result): Result {
  const kernels = idle.pop() ?? instantiate();
  try {
    return job(kernels, heapOf(kernels));
  } finally {
    if (kernels.memory.buffer.byteLength <= MAX_KEPT_BYTES) idle.push(kernels);
  }
}
