/** A photo beside its sealed copy, fitted or at actual size, where both scroll together. */
import type { JSX } from 'preact';
import { useEffect, useId, useRef, useState } from 'preact/hooks';
import { t } from '../base/ui/i18n.ts';

export function BeforeAfter(files: { before: File; after: File }): JSX.Element {
  const [actualSize, setActualSize] = useState(false);
  const pair = useRef<HTMLDivElement>(null);
  const id = useId();
  const follow = ({ currentTarget: moved }: { currentTarget: HTMLElement }): void =>
    pair.current?.querySelectorAll('.viewport').forEach((viewport) => {
      if (viewport !== moved) viewport.scrollTo(moved.scrollLeft, moved.scrollTop);
    });
  return (
    <div class="stack" style="--gap: 4px">
      <div ref={pair} class="before-after" data-actual-size={actualSize || undefined}>
        {(['before', 'after'] as const).map((side) => (
          <figure key={side}>
            <div
              class="viewport"
              role="group"
              aria-labelledby={id + side}
              tabIndex={actualSize ? 0 : undefined}
              onScroll={follow}
            >
              <FilePicture file={files[side]} alt={t(`seal_${side}_alt`)} />
            </div>
            <figcaption id={id + side} class="muted small">
              {t(`seal_${side}`, { size: (files[side].size / 1e6).toFixed(2) })}
            </figcaption>
          </figure>
        ))}
      </div>
      <label class="choice">
        <input type="checkbox" onChange={({ currentTarget }) => setActualSize(currentTarget.checked)} />
        {t('seal_actual_size')}
      </label>
    </div>
  );
}

/** Nothing, for a file that the browser cannot show. */
export function FilePicture({ file, alt }: { file: File; alt: string }): JSX.Element | null {
  const [url, setUrl] = useState<string>();
  useEffect(() => {
    const created = URL.createObjectURL(file);
    setUrl(created);
    return () => URL.revokeObjectURL(created);
  }, [file]);
  return url ? <img src={url} alt={alt} loading="lazy" onError={() => setUrl(undefined)} /> : null;
}
