/** What platforms do to an upload, tried on every seal with real encoders. */

export interface Trial {
  channel: string;
  description: string;
  longSide: number;
  format: 'jpeg' | 'webp';
  quality: number;
  /** Present where the strength is fitted to this trial: by how many bits a cell it may fall short. */
  leeway?: number;
}

export const TRIALS: readonly Trial[] = [
  { channel: 'feed', description: '1080 px, JPEG 75', longSide: 1080, format: 'jpeg', quality: 75 },
  { channel: 'webp', description: '1000 px, WebP 75', longSide: 1000, format: 'webp', quality: 75, leeway: 0 },
  { channel: 'heavy', description: '1600 px, JPEG 50', longSide: 1600, format: 'jpeg', quality: 50, leeway: 0 },
  { channel: 'thumbnail', description: '480 px, JPEG 75', longSide: 480, format: 'jpeg', quality: 75, leeway: 0.05 },
];
