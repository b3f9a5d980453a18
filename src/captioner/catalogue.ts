/** The models on offer, each pinned to a commit on the hub and to the SHA-256 of every file for which it is known. */

export interface PinnedModel {
  name: string;
  revision: string;
  /** Of its download, to state before anything is asked of the hub. */
  bytes: number;
  sha256: Record<string, string>;
}

/** The hashes are of the hub's files. Those of its networks are not known here, so the hub's own are checked. */
const SMOLVLM: PinnedModel = {
  name: 'HuggingFaceTB/SmolVLM-256M-Instruct',
  revision: 'd039ab0d4b9311b617e8ffec1d06c8464364aeb3',
  bytes: 213_000_000,
  sha256: {
    'config.json': 'b70fb4bfde88df9eeebc9d8ff523733b8bf70d6c9b06c610325960e06ae9db52',
    'generation_config.json': '067a2a54e5f87162ecac6e0e911cc4665fc8f7f3324794ecbac0f76badb56636',
    'preprocessor_config.json': '6cb6e36d6fcb88ca1502c4a26750715dc3e7dedddc9a8f17b27d8d167d1457e7',
    'processor_config.json': 'e7bff42da73ae9eec9042ef20e066e11f1ee20f025358ff79131e3c0fb549b46',
    'tokenizer.json': '5ece781dc8d2b2f3e2f289ca0ae50b17cfc27dd27bfe7971bb8241e0b964331a',
    'tokenizer_config.json': '8a68fb58021bc3df79d70f3d5fa79d2e709083872be1f6965cc9bcd12f3ba66a',
  },
};

/** The paper's captioner. Its commit and hashes are those on which several unrelated public projects agree. */
const VIT_GPT2: PinnedModel = {
  name: 'Xenova/vit-gpt2-image-captioning',
  revision: '077550ae0729f9af280c9d885ea9b0380fc8e815',
  bytes: 248_000_000,
  sha256: {
    'tokenizer.json': '6e785cd4f004c9291dadeba7d8d1c2871318d368a1cfcd416c0571dcd8f11413',
    'onnx/encoder_model_quantized.onnx': '6f6e2e27c11303cf533682184543333e7ecb930a734197a0272a1e408aba2766',
    'onnx/decoder_model_merged_quantized.onnx': '1f3ec53b5fc3614c0b54ee786755a7ec3007841f57543f8e241499edfadfa98f',
  },
};

/** Embeds sentences, to compare two captions. It comes with every captioner. The hashes are of the hub's files. */
export const SENTENCE_MODEL: PinnedModel = {
  name: 'Xenova/all-MiniLM-L6-v2',
  revision: '751bff37182d3f1213fa05d7196b954e230abad9',
  bytes: 24_000_000,
  sha256: {
    'config.json': '7135149f7cffa1a573466c6e4d8423ed73b62fd2332c575bf738a0d033f70df7',
    'tokenizer.json': 'da0e79933b9ed51798a3ae27893d3c5fa4a201126cef75586296df9b4d2c62a0',
    'tokenizer_config.json': '9261e7d79b44c8195c1cada2b453e55b00aeb81e907a6664974b4d7776172ab3',
    'onnx/model_quantized.onnx': 'afdb6f1a0e45b715d0bb9b11772f032c399babd23bfc31fed1c170afc848bdb1',
  },
};

/** The default first. docs/captions.md says why. */
export const OFFERED_MODELS: readonly PinnedModel[] = [SMOLVLM, VIT_GPT2];

export const DEFAULT_MODEL = SMOLVLM.name;
export const PAPER_MODEL = VIT_GPT2.name;
export const DEFAULT_MODEL_BYTES = SMOLVLM.bytes + SENTENCE_MODEL.bytes;

/** The hub ignores the case of a name, so another spelling must not escape its pin. */
export function pinOf(model: string): PinnedModel | undefined {
  return [...OFFERED_MODELS, SENTENCE_MODEL].find(({ name }) => name.toLowerCase() === model.toLowerCase());
}
