/** What a frame's content script can be asked. A page may have tampered with the replies, so all are validated. */
import * as v from 'valibot';
import { defineMessage } from '../base/messaging/protocol.ts';

const SizeSchema = v.object({ width: v.number(), height: v.number() });
const RectSchema = v.object({ x: v.number(), y: v.number(), ...SizeSchema.entries });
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
});

export type Picture = v.InferOutput<typeof PictureSchema>;

export const PlacementSchema = v.object({
  layout: v.object({
    area: RectSchema,
    fit: v.string(),
    position: v.string(),
    natural: v.optional(SizeSchema),
    zoom: v.number(),
  }),
  /** The part of the element that is on screen. */
  clip: RectSchema,
  /** The colour behind a transparent picture. */
  backdrop: v.string(),
  /** The frame's index in each of its ancestors, from the top. */
  path: v.array(v.number()),
});

export type Placement = v.InferOutput<typeof PlacementSchema>;

/** Takes a frame's coordinates to its parent's: scale, then shift. */
export const OffsetSchema = v.object({ x: v.number(), y: v.number(), zoom: v.number() });

export type Offset = v.InferOutput<typeof OffsetSchema>;

/** Finds the picture that was right-clicked, or the likeliest one. Of several frames' answers, the highest rank wins. */
export const pickPicture = defineMessage(
  'frame/pick',
  v.object({ key: v.string(), clicked: v.boolean(), srcUrl: v.optional(v.string()) }),
  v.nullable(v.object({ picture: PictureSchema, rank: v.number() })),
);

/** Readies a picture for a screen capture. Null if it is gone, or its tab is hidden. */
export const prepareCapture = defineMessage(
  'frame/prepare',
  v.object({ key: v.string(), scroll: v.boolean(), uncover: v.boolean() }),
  v.nullable(PlacementSchema),
);

/** Undoes the preparation, and tells where the picture was by then. */
export const releasePicture = defineMessage('frame/release', Key, v.nullable(RectSchema));

/** Sent to all frames, and answered by the parent of the frame at this path. */
export const locateFrame = defineMessage('frame/locate', v.array(v.number()), v.nullable(OffsetSchema));

/** How the top frame's coordinates map to the window's under pinch zoom, and the window's width. */
export const measureViewport = defineMessage(
  'frame/viewport',
  v.null(),
  v.object({ ...OffsetSchema.entries, width: v.number(), density: v.number() }),
);

const DataUrl = v.nullable(v.pipe(v.string(), v.startsWith('data:')));

/** The pixels that the element holds, as a PNG. Null where the browser forbids reading them. */
export const readPixels = defineMessage('frame/pixels', v.object({ key: v.string(), longSide: v.number() }), DataUrl);

/** Downloads with the page's own rights, cookies and cache. */
export const fetchInPage = defineMessage('frame/fetch', v.string(), DataUrl);
