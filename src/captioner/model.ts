/** Runs a stored model with transformers.js. Import it only in a thread that can be thrown away. */
import { env, LogLevel } from '@huggingface/transformers';
import { messageOf } from '../errors.ts';
import { loadCosine, type Cosine } from './embedding.ts';
import { loadEncoderDecoder } from './encoder-decoder.ts';
import { ENCODER_DECODER, networkPath, networkPaths, PROMPTED, SENTENCES_FOLDER } from './layout.ts';
import { loadPrompted } from './prompted.ts';
import { reproduces, sampleOf, testCard } from './self-test.ts';
import { oneSentence } from './sentence.ts';
import { hasSentenceModel, type Manifest, type ModelStore } from './store.ts';
import type { Answer, Device, Job, Reply } from './thread.ts';
import type { Writer } from './writer.ts';

/** The names under which transformers.js asks for the stored files. */
const [CAPTIONER, SENTENCES] = ['stored/captioner', 'stored/sentences'];

/** Answers a thread's jobs, all for one manifest and device. Each model is loaded by the first job that needs it. */
export function answerJobs(store: ModelStore): (job: Job) => Promise<Reply> {
  let writer: Writer | undefined;
  let cosine: Cosine | undefined;

  async function answer({ manifest, device, pixels, captions }: Job): Promise<Answer> {
    readOnlyFrom(store, manifest);
    const compare = async (first: string, second: string): Promise<number> =>
      (cosine ??= await loadCosine(SENTENCES, device === 'webgpu' ? 'wasm' : device))(first, second);
    if (captions) return { cosine: await compare(...captions) };
    writer ??= await loadWriter(manifest, device);
    const caption = oneSentence(await writer.write(pixels ?? testCard()));
    if (pixels) return { caption };
    const reference = sampleOf(await writer.encode(testCard()));
    return { caption, reference, cosine: hasSentenceModel(manifest) ? await compare(caption, caption) : undefined };
  }

  return (job) => answer(job).catch((error: unknown) => ({ error: messageOf(error) }));
}

async function loadWriter(manifest: Manifest, device: Device): Promise<Writer> {
  const has = (path: string): boolean => manifest.files.some((file) => file.path === path);
  const layout = networkPaths(ENCODER_DECODER)[0].some(has) ? ENCODER_DECODER : PROMPTED;
  const networks = Object.entries(layout.networks);
  const writer = await (layout === PROMPTED ? loadPrompted : loadEncoderDecoder)(CAPTIONER, {
    dtype: Object.fromEntries(
      networks.map(([name, all]) => [name, all.find((precision) => has(networkPath(name, precision))) ?? all[0]]),
    ),
    // Only the encoder: a quantised decoder is known to write garbled text on WebGPU (transformers.js#1051).
    device:
      device === 'webgpu'
        ? Object.fromEntries(networks.map(([name], at) => [name, at === 0 ? 'webgpu' : 'wasm'] as const))
        : device,
  });
  if (device === 'webgpu' && !reproduces(sampleOf(await writer.encode(testCard())), manifest.reference)) {
    throw new Error('the GPU gave a wrong answer');
  }
  return writer;
}

/** Leaves transformers.js no network, file system or cache of its own. */
function readOnlyFrom(store: ModelStore, manifest: Manifest): void {
  env.logLevel = LogLevel.NONE;
  env.allowLocalModels = true;
  env.allowRemoteModels = env.useFS = env.useFSCache = env.useBrowserCache = env.useWasmCache = false;
  env.fetch = () => Promise.resolve(new Response(null, { status: 404 }));
  // It looks a file up under its local path and under its remote one: make both end alike.
  env.remotePathTemplate = '{model}/';
  env.useCustomCache = true;
  env.customCache = {
    async match(key: string): Promise<Response | undefined> {
      const file = manifest.files.find(({ path }) => key.endsWith(addressOf(path)));
      return file && new Response(await store.read(file.name));
    },
    put: () => Promise.resolve(),
  };
}

function addressOf(path: string): string {
  return path.startsWith(SENTENCES_FOLDER) ? path.replace(SENTENCES_FOLDER, `${SENTENCES}/`) : `${CAPTIONER}/${path}`;
}
