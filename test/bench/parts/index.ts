/** Every part of the benchmark, in the order in which they run. */
import type { Part } from '../part.ts';
import { channels, variants } from './channels.ts';
import { edits, healing } from './edits.ts';
import { fittedToOutline, fittedToThumbnail, objects } from './fitted.ts';
import { allowances, paperForgeries, payloads, unsealed } from './forgeries.ts';
import { peers } from './peers.ts';
import { replay, views } from './replay.ts';
import { sealing } from './seal.ts';
import { sizes } from './sizes.ts';
import { strengths } from './strengths.ts';
import { lookalikes, wild } from './wild.ts';

export const PARTS: readonly Part[] = [
  sealing,
  channels,
  wild,
  edits,
  healing,
  unsealed,
  lookalikes,
  replay,
  views,
  paperForgeries,
  payloads,
  allowances,
  fittedToOutline,
  fittedToThumbnail,
  objects,
  variants,
  sizes,
  strengths,
  peers,
];
