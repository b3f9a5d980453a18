/** Ways in which a forger who has fitted the outline might try to be judged by the outline alone. */
import { concatBytes } from '@noble/hashes/utils.js';
import { channelOf, sampleChannel } from '../../../src/image/channel.ts';
import { mapPlane, type Pixels } from '../../../src/image/pixels.ts';
import { decodeStatement, fixedBytes, HEADER_BYTES } from '../../../src/provenance/statement.ts';
import { textureOf } from '../../../src/watermark/inn/working.ts';
import { addResidual } from '../../../src/watermark/residual.ts';
import { drawTemplate } from '../../../src/watermark/sync/template.ts';
import { through } from '../channels.ts';
import { embedPayload } from '../signer.ts';

/** Takes away the template as the sealer masks it. */
function withoutTemplate(pixels: Pixels): Pixels {
  const texture = textureOf(sampleChannel(channelOf(pixels), 192, 192)).data;
  return addResidual(
    pixels,
    mapPlane(drawTemplate(192), (wave, at) => -0.17 * wave * (1 + texture[at]) ** 0.72),
  );
}

export async function* disguises(forged: Pixels, payload: Uint8Array, seed: string): AsyncGenerator<[string, Pixels]> {
  for (const channel of ['crop-5', 'contrast-0.6', 'mirror', 'noise-0.02'])
    yield [channel, await through(channel, forged, seed)];
  yield ['the template stripped', withoutTemplate(forged)];
  const rest = payload.subarray(fixedBytes(decodeStatement(payload.subarray(0, -64))));
  yield [
    'presented as format 1',
    await embedPayload(
      forged,
      concatBytes(
        payload
          .slice(0, HEADER_BYTES)
          .with(1, 1)
          .with(2, payload[2] & 7),
        rest,
      ),
    ),
  ];
}
