/** The fixture's scenes in the forms that tests need, made at test time. */
import { readFileSync } from 'node:fs';
import { p256 } from '@noble/curves/nist.js';
import sharp from 'sharp';
import { shrinkForCaption } from '../../src/captioner/picture.ts';
import { nodeRuntime } from '../../src/node/runtime.ts';
import { embed, encodePattern } from '../../src/pipeline/steps.ts';
import { scenePath } from './mirror.ts';

/** A scene that carries the paper's payload: a signed caption, with nothing to tie it to the picture. */
export async function withCaptionOnlySeal(scene: string, caption: string, privateKey: Uint8Array) {
  const { codec, network } = nodeRuntime();
  const signature = Buffer.from(p256.sign(Buffer.from(caption), privateKey, { format: 'der' })).toString('hex');
  const pattern = encodePattern(Buffer.from(JSON.stringify({ caption, signature })));
  const { pixels } = await codec.decode(readFileSync(scenePath(scene)));
  const { data, width, height } = await embed(network, pixels, pattern);
  return sharp(data, { raw: { width, height, channels: 4 } })
    .png()
    .toBuffer();
}

/** The message with which an extension page asks for a picture's caption. */
export async function describeMessage(path: string) {
  const { pixels } = await nodeRuntime().codec.decode(readFileSync(path));
  const { width, height, data } = shrinkForCaption(pixels);
  return { name: 'caption/describe', request: { width, height, data: Buffer.from(data).toString('base64') } };
}
