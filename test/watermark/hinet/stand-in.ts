/** The stand-in for the authors' network, and a picture that it marked. test/fixtures/extractor says how. */
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';

const fixture = (name: string) => readFileSync(new URL(`../../fixtures/extractor/${name}`, import.meta.url));

export const EXTRACTOR = gunzipSync(fixture('extractor.onnx.gz'));
export const MARKED = fixture('marked.png');
export const SIGNED_CAPTION = 'a living room with a fireplace and a table ';
/** A sound ONNX model that is something else. */
export const OTHER_NETWORK = fixture('../captioner/model/onnx/encoder_model_quantized.onnx');
