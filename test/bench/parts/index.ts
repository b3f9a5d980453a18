/** Every part of the benchmark, in the order in which they run. */
import type { Part } from '../part.ts';
import { channels, variants } from './channels.ts';
import { credentials } from './credentials.ts';
import { edits, healing } from './edits.ts';
import { fileSize } from './file-size.ts';
import { fittedToOutline, fittedToThumbnail, objects } from './fitted.ts';
import { filteredEdits } from './filtered-edits.ts';
import { allowances, paperForgeries, payloads, unsealed } from './forgeries.ts';
import { details, originals } from './originals.ts';
import { peers } from './peers.ts';
import { replay, views } from './replay.ts';
import { sealing } from './seal.ts';
import { sizes } from './sizes.ts';
import { strengths } from './strengths.ts';
import { transparent } from './transparent.ts';
import { wildForgeries } from './wild-forgeries.ts';
import { lookalikes, wild } from './wild.ts';

export const PARTS: readonly Part[] = [
  sealing,
  channels,
  wild,
  transparent,
  edits,
  filteredEdits,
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
  wildForgeries,
  originals,
  details,
  variants,
  sizes,
  fileSize,
  strengths,
  peers,
  credentials,
];
