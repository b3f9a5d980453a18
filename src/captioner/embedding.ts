/** Compares two captions by their sentence embeddings. */
import { dot, pipeline } from '@huggingface/transformers';

/** The cosine between two sentences, from -1 to 1. */
export type Cosine = (first: string, second: string) => Promise<number>;

const POOLING = { pooling: 'mean', normalize: true } as const;
/** Three megabytes of embeddings. */
const MAX_KNOWN = 1000;

export async function loadCosine(name: string, device: 'cpu' | 'wasm'): Promise<Cosine> {
  const model = await pipeline('feature-extraction', name, { dtype: 'q8', device });
  // A bulk check meets the same captions again and again. They are dropped with the thread.
  const known = new Map<string, number[]>();
  // One at a time: in a batch, a quantised model's rounding of one sentence depends on the other.
  async function embed(text: string): Promise<number[]> {
    if (known.size >= MAX_KNOWN) known.clear();
    const vector = known.get(text) ?? Array.from((await model(text, POOLING)).data as Float32Array);
    known.set(text, vector);
    return vector;
  }
  return async (first, second) => dot(await embed(first), await embed(second));
}
