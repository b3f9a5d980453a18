/** Captions with a model of SmolVLM's family (Idefics3), which is asked in a chat. */
import {
  AutoModelForVision2Seq,
  AutoProcessor,
  Idefics3ImageProcessor,
  StoppingCriteria,
  type PretrainedModelOptions,
  type Tensor,
} from '@huggingface/transformers';
import type { Pixels } from '../image/pixels.ts';
import { resizePixels } from '../image/resize.ts';
import { isEnough, PROMPT } from './sentence.ts';
import { GREEDY, rawImageOf, type Writer } from './writer.ts';

type Inputs = Record<'input_ids' | 'pixel_values' | 'pixel_attention_mask', Tensor>;

class StopWhen extends StoppingCriteria {
  constructor(private readonly isDone: (tokens: number[]) => boolean) {
    super();
  }

  override _call(sequences: number[][]): boolean[] {
    return sequences.map(this.isDone);
  }
}

export async function loadPrompted(name: string, options: PretrainedModelOptions): Promise<Writer> {
  const processor = await AutoProcessor.from_pretrained(name);
  const tiler = processor.image_processor;
  if (!(tiler instanceof Idefics3ImageProcessor)) throw new Error('it is not of SmolVLM’s family');
  tiler.do_resize = false;
  const side: number = tiler.max_image_size.longest_edge;
  const model = await AutoModelForVision2Seq.from_pretrained(name, options);
  const question = { role: 'user', content: [{ type: 'image' }, { type: 'text', text: PROMPT }] };
  const prompt = processor.apply_chat_template([question], { add_generation_prompt: true });

  // One tile of the whole picture. Split, it would be up to 17, each costing as much.
  const toInputs = (pixels: Pixels): Promise<Inputs> =>
    processor(prompt, [rawImageOf(resizePixels(pixels, side, side))], { do_image_splitting: false });

  return {
    async write(pixels) {
      const inputs = await toInputs(pixels);
      const answerIn = (tokens: number[]): string =>
        processor.decode(tokens.slice(inputs.input_ids.dims[1]), { skip_special_tokens: true });
      const stopping_criteria = new StopWhen((tokens) => isEnough(answerIn(tokens)));
      const written = (await model.generate({ ...inputs, ...GREEDY, stopping_criteria })) as Tensor;
      return answerIn((written.tolist() as number[][])[0]);
    },
    encode: async (pixels) => (await model.encode_image(await toInputs(pixels))).data,
  };
}
