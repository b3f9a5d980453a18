/** Captions with a `vision-encoder-decoder`, such as the paper's ViT-GPT2. */
import { pipeline, type PretrainedModelOptions, type RawImage, type Tensor } from '@huggingface/transformers';
import type { Pixels } from '../image/pixels.ts';
import { resizePixels } from '../image/resize.ts';
import { GREEDY, rawImageOf, type Writer } from './writer.ts';

export async function loadEncoderDecoder(name: string, options: PretrainedModelOptions): Promise<Writer> {
  const captioner = await pipeline('image-to-text', name, options);

  function toInput(pixels: Pixels): RawImage {
    const resizer = captioner.processor.image_processor;
    if (!resizer?.do_resize) return rawImageOf(pixels);
    const [width, height] = resizer.get_resize_output_image_size(rawImageOf(pixels), resizer.size);
    return rawImageOf(resizePixels(pixels, width, height));
  }

  return {
    write: async (pixels) => (await captioner(toInput(pixels), GREEDY))[0].generated_text,
    async encode(pixels) {
      const { pixel_values } = (await captioner.processor(toInput(pixels))) as { pixel_values: Tensor };
      const { last_hidden_state } = await captioner.model.sessions.model.run({ pixel_values: pixel_values.ort_tensor });
      return last_hidden_state.data as Float32Array;
    },
  };
}
