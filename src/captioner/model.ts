/** Runs a stored model with transformers.js. Import it only in a thread that can be thrown away. */
import { env, LogLevel, pipeline, RawImage, type ImageToTextPipeline, type Tensor } from '@huggingface/transformers';
import { messageOf } from '../errors.ts';
import type { Pixels } from '../image/pixels.ts';
import { resizePixels } from '../image/resize.ts';
import { NETWORKS, quantisedPath } from './plan.ts';
import { reproduces, sampleOf, testCard } from './self-test.ts';
import type { Manifest, ModelStore } from './store.ts';
import type { Device, Job, Reply } from './thread.ts';

/** Greedy, as in the paper. Captions of the default model run to about a dozen tokens. */
const GENERATION = { do_sample: false, num_beams: 1, max_new_tokens: 32 };

/** The name under which transformers.js asks for the stored files. */
const STORED = 'stored/captioner';

/** Answers a thread's jobs, all for one model and device. The first job loads it. */
export function answerJobs(store: ModelStore): (job: Job) => Promise<Reply> {
  let loading: Promise<ImageToTextPipeline> | undefined;
  return async ({ manifest, device, pixels }) => {
    try {
      const model = await (loading ??= load(store, manifest, device));
      if (pixels) return { caption: await caption(model, pixels) };
      return { caption: await caption(model, testCard()), reference: await encodeTestCard(model) };
    } catch (error) {
      return { error: messageOf(error) };
    }
  };
}

async function load(store: ModelStore, manifest: Manifest, device: Device): Promise<ImageToTextPipeline> {
  readOnlyFrom(store, manifest);
  const has = (path: string): boolean => manifest.files.some((file) => file.path === path);
  const model = await pipeline('image-to-text', STORED, {
    dtype: Object.fromEntries(NETWORKS.map((name) => [name, has(quantisedPath(name)) ? 'q8' : 'fp32'] as const)),
    // A quantised decoder is known to write garbled text on WebGPU (transformers.js#1051).
    device: device === 'webgpu' ? { encoder_model: 'webgpu', decoder_model_merged: 'wasm' } : device,
  });
  if (device === 'webgpu' && !reproduces(await encodeTestCard(model), manifest.reference)) {
    throw new Error('the GPU gave a wrong answer');
  }
  return model;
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
      const file = manifest.files.find(({ path }) => key.endsWith(`${STORED}/${path}`));
      return file && new Response(await store.read(file.name));
    },
    put: () => Promise.resolve(),
  };
}

async function caption(model: ImageToTextPipeline, pixels: Pixels): Promise<string> {
  const [{ generated_text: text }] = await model(toInput(model, pixels), GENERATION);
  return text.replace(/\s+/g, ' ').trim();
}

async function encodeTestCard(model: ImageToTextPipeline): Promise<number[]> {
  const { pixel_values } = (await model.processor(toInput(model, testCard()))) as { pixel_values: Tensor };
  const { last_hidden_state } = await model.model.sessions.model.run({ pixel_values: pixel_values.ort_tensor });
  return sampleOf(last_hidden_state.data as Float32Array);
}

/** Resizes here, as transformers.js would use a canvas in a browser and sharp in Node, which differ. */
function toInput({ processor }: ImageToTextPipeline, pixels: Pixels): RawImage {
  const raw = ({ data, width, height }: Pixels): RawImage => new RawImage(data, width, height, 4).rgb();
  const resizer = processor.image_processor;
  if (!resizer?.do_resize) return raw(pixels);
  const [width, height] = resizer.get_resize_output_image_size(raw(pixels), resizer.size);
  return raw(resizePixels(pixels, width, height));
}
