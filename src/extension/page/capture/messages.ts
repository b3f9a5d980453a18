/** What the script that readies a frame for a screen capture can be asked. */
import * as v from 'valibot';
import { defineMessage } from '../../base/messaging/protocol.ts';
import { Key } from '../messages.ts';

const SizeSchema = v.object({ width: v.number(), height: v.number() });
const RectSchema = v.object({ x: v.number(), y: v.number(), ...SizeSchema.entries });

/** What was found on uncovering a picture, or a frame around it. */
const Uncovered = {
  /** A style turns, filters, masks or rounds it. */
  restyled: v.boolean(),
  /** Something that may be drawn over it could not be taken away. */
  obstructed: v.boolean(),
};

export const PlacementSchema = v.object({
  layout: v.object({
    area: RectSchema,
    fit: v.string(),
    position: v.string(),
    natural: v.optional(SizeSchema),
    zoom: v.number(),
  }),
  /** The layout is an estimate, so a capture that disagrees says nothing against the file. */
  estimated: v.boolean(),
  /** All that a user would take for this picture: its element, with any padding and letterbox. */
  border: RectSchema,
  /** The part of the element that is on screen. */
  clip: RectSchema,
  /** The colour behind a transparent picture. */
  backdrop: v.string(),
  /** The frame's index in each of its ancestors, from the top. */
  path: v.array(v.number()),
  /** At how many scroll positions the window shows all of the element. 0 if it does already, or cannot be made to. */
  stops: v.number(),
  ...Uncovered,
});

export type Placement = v.InferOutput<typeof PlacementSchema>;

/** Takes a frame's coordinates to its parent's: scale, then shift. */
export const OffsetSchema = v.object({
  x: v.number(),
  y: v.number(),
  zoom: v.number(),
  ...v.partial(v.object(Uncovered)).entries,
});

export type Offset = v.InferOutput<typeof OffsetSchema>;

/** Readies a picture for a capture: at `stop` 0 as it stands, else scrolled. Null if it is gone, or its tab is hidden. */
export const prepareCapture = defineMessage(
  'frame/capture/prepare',
  v.object({ key: v.string(), stop: v.number(), uncover: v.boolean() }),
  v.nullable(PlacementSchema),
);

/** Undoes the preparation, and tells where the picture was by then. */
export const releasePicture = defineMessage('frame/capture/release', Key, v.nullable(RectSchema));

/** Sent to all frames, and answered by the parent of the frame at this path. */
export const locateFrame = defineMessage(
  'frame/capture/locate',
  v.object({ path: v.array(v.number()), uncover: v.boolean() }),
  v.nullable(OffsetSchema),
);

/** How the top frame's coordinates map to the window's under pinch zoom, and the window's width. */
export const measureViewport = defineMessage(
  'frame/capture/viewport',
  v.null(),
  v.object({ ...OffsetSchema.entries, width: v.number(), density: v.number() }),
);
