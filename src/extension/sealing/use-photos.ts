/** The photos on the page, sealed one after another. A photo that fails does not hold up the rest. */
import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import { messageOf } from '../../errors.ts';
import type { SealOptions } from '../../pipeline/seal.ts';
import { createEngine } from '../engine/engine.ts';
import { sealPhoto, type Photo } from './photo.ts';

export interface PhotoQueue {
  photos: Photo[];
  /** Present while a batch runs. */
  progress?: { done: number; total: number };
  add: (files: File[]) => void;
  change: (id: string, change: Partial<Photo>) => void;
  remove: (id: string) => void;
  seal: (options: Omit<SealOptions, 'describe'>) => Promise<void>;
  stop: () => void;
}

export function usePhotos(): PhotoQueue {
  const [photos, setPhotos] = useState<Photo[]>([]);
  const [progress, setProgress] = useState<PhotoQueue['progress']>();
  const engine = useMemo(() => createEngine(), []);
  const running = useRef<AbortController>(undefined);
  const change: PhotoQueue['change'] = (id, change) =>
    setPhotos((all) => all.map((photo) => (photo.id === id ? { ...photo, ...change } : photo)));

  const unsaved = progress !== undefined || photos.some(({ sealed, saved }) => sealed && !saved);
  useEffect(() => {
    const stop = new AbortController();
    if (unsaved) addEventListener('beforeunload', (event) => event.preventDefault(), stop);
    return () => stop.abort();
  }, [unsaved]);

  async function seal(options: Omit<SealOptions, 'describe'>): Promise<void> {
    const batch = photos.filter(({ sealed }) => !sealed);
    // Locking wipes the page's key, and may happen while a long batch runs.
    const privateKey = options.privateKey.slice();
    running.current = new AbortController();
    const { signal } = running.current;
    for (const [done, { id, file, caption }] of batch.entries()) {
      if (signal.aborted) break;
      setProgress({ done, total: batch.length });
      change(id, { sealing: true, error: undefined });
      try {
        const sealed = await sealPhoto(
          engine,
          file,
          {
            ...options,
            privateKey,
            caption: caption.trim() || options.caption,
          },
          signal,
        );
        change(id, { sealing: false, sealed, saved: false });
      } catch (error) {
        change(id, { sealing: false, error: signal.aborted ? undefined : messageOf(error) });
      }
    }
    // The worker has seen the key, so it goes too.
    engine.stop();
    privateKey.fill(0);
    setProgress(undefined);
  }

  return {
    photos,
    progress,
    change,
    seal,
    add: (files) =>
      setPhotos((all) => [...all, ...files.map((file) => ({ id: crypto.randomUUID(), file, caption: '' }))]),
    remove: (id) => setPhotos((all) => all.filter((photo) => photo.id !== id)),
    stop: () => {
      running.current?.abort();
      engine.stop();
    },
  };
}
