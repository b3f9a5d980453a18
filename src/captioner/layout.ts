/** The files of each kind of model, as they are published for transformers.js. */

const SUFFIXES = { q4: '_q4', q8: '_quantized', fp32: '' } as const;

export type Precision = keyof typeof SUFFIXES;

export interface Layout {
  settings: string[];
  /** Each network's precisions, best first. The first network reads the input, and tells the kinds apart. */
  networks: Record<string, Precision[]>;
}

const TOKENIZER = ['tokenizer.json', 'tokenizer_config.json'];
export const OPTIONAL_SETTINGS = 'generation_config.json';
export const CAPTIONER_SETTINGS = ['config.json', OPTIONAL_SETTINGS, 'preprocessor_config.json', ...TOKENIZER];

/** A `vision-encoder-decoder`, such as ViT-GPT2. */
export const ENCODER_DECODER: Layout = {
  settings: [],
  networks: { encoder_model: ['q8', 'fp32'], decoder_model_merged: ['q8', 'fp32'] },
};

/** A model that takes a prompt, such as SmolVLM. Its q8 decoder also rounds activations, and took a cat for a tiger. */
export const PROMPTED: Layout = {
  settings: ['processor_config.json'],
  networks: {
    vision_encoder: ['q8', 'fp32'],
    embed_tokens: ['q8', 'fp32'],
    decoder_model_merged: ['q4', 'q8', 'fp32'],
  },
};

export const CAPTIONERS = [ENCODER_DECODER, PROMPTED];

export const SENTENCES: Layout = { settings: ['config.json', ...TOKENIZER], networks: { model: ['q8'] } };
/** Where the sentence model lies among a captioner's files. */
export const SENTENCES_FOLDER = 'sentences/';

export const networkPath = (network: string, precision: Precision): string =>
  `onnx/${network}${SUFFIXES[precision]}.onnx`;

/** For each network, its possible paths, best first. */
export function networkPaths({ networks }: Layout): string[][] {
  return Object.entries(networks).map(([network, all]) => all.map((precision) => networkPath(network, precision)));
}

const pathsOf = (layout: Layout): string[] => [...layout.settings, ...networkPaths(layout).flat()];

export const SENTENCE_PATHS = pathsOf(SENTENCES).map((path) => SENTENCES_FOLDER + path);

/** Every path that a plan can hold. */
export const MODEL_PATHS: readonly string[] = [
  ...CAPTIONER_SETTINGS,
  ...CAPTIONERS.flatMap(pathsOf),
  ...SENTENCE_PATHS,
];
