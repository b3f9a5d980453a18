/** A copy and its original in register: a slider wipes from one to the other, and a blink makes a change jump. */
import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import { t } from '../base/ui/i18n.ts';
import type { PicturePair } from '../engine/original.ts';
import './original.css';

interface Props {
  pair: PicturePair;
  /** Marks that are laid over both pictures, and what they mean. */
  children?: ComponentChildren;
  legend?: string;
}

/** It starts on the copy, which is what the verdict is about. */
export function OriginalSlider({ pair, children, legend }: Props): JSX.Element {
  const [percent, setPercent] = useState(0);
  const [blinking, setBlinking] = useState(false);
  const wipeTo = (next: number): void => {
    setBlinking(false);
    setPercent(Math.round(Math.max(0, Math.min(100, next))));
  };
  const onPointer = ({ buttons, clientX, currentTarget }: PointerEvent & { currentTarget: HTMLElement }): void => {
    const { left, width } = currentTarget.getBoundingClientRect();
    if (buttons === 1) wipeTo((100 * (clientX - left)) / width);
  };
  return (
    <figure class="checked original-slider" data-blinking={blinking || undefined} style={{ '--wipe': `${percent}%` }}>
      <div onPointerDown={onPointer} onPointerMove={onPointer}>
        <img src={pair.copy} alt={t('original_copy_alt')} draggable={false} />
        <span class="side">{t('original_side_copy')}</span>
        <div class="wiped">
          <img src={pair.original} alt={t('original_original_alt')} draggable={false} />
          <span class="side">{t('original_side_original')}</span>
        </div>
        {children}
      </div>
      <div class="row controls">
        <label class="row grow">
          {t('original_slide')}
          <input
            type="range"
            class="grow"
            value={percent}
            aria-valuetext={t('original_slide_value', { percent })}
            onInput={({ currentTarget }) => wipeTo(currentTarget.valueAsNumber)}
          />
        </label>
        <button type="button" class="small" aria-pressed={blinking} onClick={() => setBlinking(!blinking)}>
          {t('original_blink')}
        </button>
      </div>
      {legend && <figcaption>{legend}</figcaption>}
    </figure>
  );
}
