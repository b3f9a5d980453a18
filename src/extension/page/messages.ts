/** What a frame's content script can be asked. A page may have tampered with the replies, so all are validated. */
import * as v from 'valibot';
import { defineMessage } from '../base/messaging/protocol.ts';

export const Key = v.object({ key: v.string() });

export const PictureSchema = v.object({
  /** Names the picture in later messages to its frame. */
  key: v.string(),
  /** Absent for a canvas or a video. */
  url: v.optional(v.string()),
  /** Larger renditions that the page offers. */
  offered: v.array(v.string()),
  /** The frame's origin, or its address where it has none. */
  origin: v.string(),
  /** The page has loaded `url` as a picture, which is not known of a background. */
  loaded: v.boolean(),
  /** The page loaded it without cookies. */
  anonymous: v.optional(v.boolean()),
  /** The page tells other origins nothing of itself. */
  noReferrer: v.optional(v.boolean()),
});

export type Picture = v.InferOutput<typeof PictureSchema>;

/** Finds the picture that was right-clicked, or the likeliest one. Of several frames' answers, the highest rank wins. */
export const pickPicture = defineMessage(
  'frame/pick',
  v.object({ key: v.string(), clicked: v.boolean(), srcUrl: v.optional(v.string()) }),
  v.nullable(v.object({ picture: PictureSchema, rank: v.number() })),
);

/** Has the frame send `PICTURE_GONE`, with the check's id, once it no longer shows this picture. */
export const watchPicture = defineMessage('frame/watch', v.object({ key: v.string(), check: v.string() }), v.void());

/** The one message that a content script sends unasked. All it can do is clear its own tab's badge. */
export const PICTURE_GONE = 'badge/picture-gone';

const DataUrl = v.nullable(v.pipe(v.string(), v.startsWith('data:')));

/** The pixels that the element holds, as a PNG. Null where the browser forbids reading them. */
export const readPixels = defineMessage('frame/pixels', v.object({ key: v.string(), longSide: v.number() }), DataUrl);

/** Downloads with the page's own rights, cookies and cache. */
export const fetchInPage = defineMessage(
  'frame/fetch',
  v.object({ url: v.string(), credentials: v.picklist(['same-origin', 'include']) }),
  DataUrl,
);
