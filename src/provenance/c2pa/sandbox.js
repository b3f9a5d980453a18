/**
 * The worker in which c2pa-wasm runs, so that a manifest that traps or hangs it costs only this worker.
 * It is JavaScript, checked as TypeScript, because Node starts it as it is, from the sources and the package alike.
 *
 * @import { Port, Reply, Request, Task } from './library.ts'
 */
import { initSync, WasmBuilder, WasmReader } from '@contentauth/c2pa-wasm';

/** The library reads its input as a Blob, through a FileReaderSync, which Node lacks. These two stand in. */
class Bytes {
  constructor(/** @type {Uint8Array} */ bytes) {
    this.bytes = bytes;
    this.size = bytes.length;
  }
  slice(/** @type {number} */ start, /** @type {number} */ end) {
    return new Bytes(this.bytes.subarray(start, end));
  }
}

class BytesReader {
  readAsArrayBuffer(/** @type {Bytes} */ { bytes }) {
    return new Uint8Array(bytes).buffer;
  }
}

const blobOf = (/** @type {Uint8Array} */ bytes) => /** @type {Blob} */ (/** @type {unknown} */ (new Bytes(bytes)));

/** The library gets no network. A remote manifest that the user asked for comes with the task. */
function answerRequests(/** @type {Uint8Array | undefined} */ manifest) {
  globalThis.fetch = async (request) => {
    if (!manifest) throw new TypeError('The network is closed.');
    const response = new Response(new Uint8Array(manifest), { headers: { 'content-length': `${manifest.length}` } });
    return Object.defineProperty(response, 'url', { value: new Request(request).url });
  };
}

/** The library's other initialiser makes Node load its HTTP client, only to see that bytes are no Response. */
async function start(/** @type {Uint8Array} */ wasm) {
  initSync({ module: wasm });
}

async function read(/** @type {Task<'read'>} */ { type, file, settings, remote }) {
  answerRequests(remote);
  const reader = await WasmReader.fromBytes(type, file, settings);
  try {
    return { store: reader.json(), claims: reader.crJson() };
  } finally {
    reader.free();
  }
}

/**
 * @param {Task<'sign'>} task
 * @param {(claim: Uint8Array) => Promise<Uint8Array<ArrayBuffer>>} signClaim
 */
async function sign({ type, file, settings, definition, parent, reserveSize }, signClaim) {
  answerRequests(undefined);
  const builder = WasmBuilder.fromJson(definition, settings);
  try {
    if (parent?.file) await builder.addIngredientFromBlob(parent.definition, parent.type, blobOf(parent.file));
    else if (parent) builder.addIngredient(parent.definition);
    return await builder.sign({ alg: 'es256', reserveSize, sign: signClaim }, [], type, blobOf(file));
  } finally {
    builder.free();
  }
}

export function serve(/** @type {Port<Reply, Request>} */ port) {
  Object.assign(globalThis, { FileReaderSync: BytesReader });
  /** @type {Promise<unknown> | undefined} */
  let started;
  /** @type {((signature: Uint8Array<ArrayBuffer>) => void) | undefined} */
  let onSignature;
  /** @type {Parameters<typeof sign>[1]} */
  const signClaim = (claim) =>
    new Promise((resolve) => {
      onSignature = resolve;
      port.postMessage({ claim: claim.slice() });
    });

  port.addEventListener('message', async ({ data }) => {
    if ('wasm' in data) return void (started = start(data.wasm));
    if ('signature' in data) return onSignature?.(new Uint8Array(data.signature));
    try {
      await started;
      port.postMessage({ output: await (data.name === 'read' ? read(data) : sign(data, signClaim)) });
    } catch (error) {
      // The library refuses a file with a string. Anything else is a fault.
      port.postMessage(typeof error === 'string' ? { refusal: error } : { fault: String(error) });
    }
  });
}
