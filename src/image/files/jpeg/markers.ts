/** The markers of a JPEG file (ITU-T T.81, table B.1). */

export const MARKERS = {
  baselineFrame: 0xc0,
  progressiveFrame: 0xc2,
  huffmanTable: 0xc4,
  /** The first of eight. */
  restart: 0xd0,
  start: 0xd8,
  end: 0xd9,
  scan: 0xda,
  stepTable: 0xdb,
  restartInterval: 0xdd,
  /** The first of sixteen. */
  application: 0xe0,
  comment: 0xfe,
} as const;

export interface Segment {
  marker: number;
  body: Uint8Array;
  /** Where its marker begins and its body ends in the file. */
  start: number;
  end: number;
}

export const isFrame = (marker: number): boolean => marker >> 4 === 0xc && ![0xc4, 0xc8, 0xcc].includes(marker);
