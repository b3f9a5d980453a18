/** c2pa-wasm, the validator and writer of Content Credentials, started on first use in a worker that can be discarded. */

export interface Port<Sent, Received> {
  postMessage(message: Sent): void;
  addEventListener(type: 'message', listener: (event: { data: Received }) => void): void;
}

interface Asset {
  /** The media type. */
  type: string;
  file: Uint8Array;
  /** The library's settings, as JSON. */
  settings: string;
}

interface Tasks {
  /** `remote` answers the library's request for a remote manifest. */
  read: Asset & { remote?: Uint8Array };
  sign: Asset & {
    definition: string;
    /** Without `file`, the ingredient is named but brings no manifest. */
    parent?: { definition: string; type: string; file?: Uint8Array };
    reserveSize: number;
  };
}

export type Task<Name extends keyof Tasks> = Tasks[Name] & { name: Name };
export type Request = Task<'read'> | Task<'sign'> | { wasm: Uint8Array } | { signature: Uint8Array };
export type Reply = { output: unknown } | { claim: Uint8Array } | { refusal: string } | { fault: string };

/** The library's two reports on one validation, as JSON: the manifest store, and the claims as crJSON. */
export interface RawReport {
  store: string;
  claims: string;
}

/** A worker that runs `serve` of sandbox.js. */
export interface Sandbox {
  send(request: Request): void;
  /** Whether the worker keeps the program alive. */
  setBusy?(busy: boolean): void;
  stop(): void;
}

/** What a platform supplies. */
export interface C2paPlatform {
  start(onReply: (reply: Reply) => void): Sandbox;
  readWasm(): Promise<Uint8Array>;
  /** A file of c2pa-lists/. */
  readList(name: string): Promise<string>;
}

export interface C2paLibrary extends Pick<C2paPlatform, 'readList'> {
  read(task: Tasks['read']): Promise<RawReport>;
  /** `signClaim` returns a COSE_Sign1 of `reserveSize` bytes. The key never enters the worker. */
  sign(task: Tasks['sign'], signClaim: (claim: Uint8Array) => Uint8Array): Promise<Uint8Array>;
}

/** The library ran, and turned the file down. The message is its own. */
export class Refusal extends Error {}

/** A real manifest takes under a second. Reading must end well before the extension gives up on a whole check. */
const TIMEOUT_MS = { read: 30_000, sign: 120_000 };
/** WASM memory never shrinks, so the worker is discarded after a file larger than this. */
const LARGE_FILE_BYTES = 20_000_000;

export function createC2paLibrary({ start, readWasm, readList }: C2paPlatform): C2paLibrary {
  let sandbox: Sandbox | undefined;
  let onReply: ((reply: Reply) => void) | undefined;
  let queue: Promise<unknown> = Promise.resolve();

  async function open(): Promise<Sandbox> {
    const wasm = await readWasm();
    const started: Sandbox = start((reply) => sandbox === started && onReply?.(reply));
    started.send({ wasm });
    return started;
  }

  async function runNow(task: Task<'read'> | Task<'sign'>, signClaim?: (claim: Uint8Array) => Uint8Array) {
    const worker = (sandbox ??= await open());
    let timer: ReturnType<typeof setTimeout> | undefined;
    worker.setBusy?.(true);
    const reply = await new Promise<Exclude<Reply, { claim: unknown }>>((resolve) => {
      timer = setTimeout(resolve, TIMEOUT_MS[task.name], { fault: 'it took too long' });
      onReply = (next) => {
        if (!('claim' in next)) resolve(next);
        else if (signClaim) worker.send({ signature: signClaim(next.claim) });
      };
      worker.send(task);
    });
    clearTimeout(timer);
    worker.setBusy?.(false);
    if ('fault' in reply || task.file.length > LARGE_FILE_BYTES) {
      sandbox = undefined;
      worker.stop();
    }
    if ('output' in reply) return reply.output;
    throw 'refusal' in reply ? new Refusal(reply.refusal) : new Error(reply.fault);
  }

  function run<Output>(...task: Parameters<typeof runNow>): Promise<Output> {
    const result = queue.then(() => runNow(...task));
    queue = result.catch(() => undefined);
    return result as Promise<Output>;
  }

  return {
    readList,
    read: (task) => run({ ...task, name: 'read' }),
    sign: (task, signClaim) => run({ ...task, name: 'sign' }, signClaim),
  };
}

/** Settings under which the library asks for nothing. Identity assertions would look names up whatever the hosts. */
export function offlineSettings(more: { trust?: object; builder?: object; verify?: object } = {}): string {
  return JSON.stringify({
    ...more,
    verify: { remote_manifest_fetch: false, ocsp_fetch: false, ...more.verify },
    core: { decode_identity_assertions: false, max_decompressed_manifest_size_in_mb: 20 },
  });
}
