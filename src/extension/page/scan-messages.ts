/** What an audit asks of the script that it injects into each frame. */
import * as v from 'valibot';
import { defineMessage } from '../base/messaging/protocol.ts';
import { Key, PictureSchema } from './messages.ts';

/** The pictures that appeared since this audit last asked, the keys of those on screen, and where the whole ones stand. */
export const scanPictures = defineMessage(
  'frame/scan',
  v.object({ audit: v.string() }),
  v.object({ found: v.array(PictureSchema), visible: v.array(v.string()), whole: v.record(v.string(), v.string()) }),
);

export const revealPicture = defineMessage('frame/reveal', Key, v.boolean());
