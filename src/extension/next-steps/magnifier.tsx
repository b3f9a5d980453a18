/** The checked picture at its own resolution, enlarged without smoothing. It pans by dragging and by the arrow keys. */
import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { t } from '../base/ui/i18n.ts';

const MAX_ZOOM = 32;

/** `file` is the picture that was checked, while it is kept. `preview` is its reduced copy. */
export function Magnifier({ file, preview }: { file?: string; preview: string }): JSX.Element {
  const [source, setSource] = useState(file ?? preview);
  const [zoom, setZoom] = useState(1);
  const view = useRef<HTMLDivElement>(null);
  /** The point, in shares of the picture, that the next zoom keeps in the middle. */
  const centre = useRef({ x: 0.5, y: 0.5 });

  useLayoutEffect(() => {
    const box = view.current;
    const { x, y } = centre.current;
    box?.scrollTo(x * box.scrollWidth - box.clientWidth / 2, y * box.scrollHeight - box.clientHeight / 2);
  }, [zoom]);

  const zoomTo = (next: number, at?: { clientX: number; clientY: number }): void => {
    const box = view.current;
    if (!box) return;
    const { left, top } = box.getBoundingClientRect();
    centre.current = {
      x: (box.scrollLeft + (at ? at.clientX - left : box.clientWidth / 2)) / box.scrollWidth,
      y: (box.scrollTop + (at ? at.clientY - top : box.clientHeight / 2)) / box.scrollHeight,
    };
    setZoom(Math.min(MAX_ZOOM, next));
  };

  return (
    <section class="stack magnifier">
      <h3>{t('steps_magnifier')}</h3>
      <div
        ref={view}
        tabIndex={0}
        role="group"
        aria-label={t('steps_magnifier_view')}
        onDblClick={(event) => zoomTo(zoom * 2, event)}
        onPointerMove={({ buttons, pointerType, movementX, movementY, currentTarget, target }) => {
          const dragged = buttons === 1 && pointerType === 'mouse' && target !== currentTarget;
          if (dragged) currentTarget.scrollBy(-movementX, -movementY);
        }}
      >
        <img
          src={source}
          alt=""
          draggable={false}
          data-enlarged={zoom > 2 || undefined}
          style={{ width: `${zoom * 100}%` }}
          onError={() => setSource(preview)}
        />
      </div>
      <label class="row small">
        {t('steps_zoom')}
        <input
          type="range"
          min={0}
          max={Math.log2(MAX_ZOOM)}
          step={0.5}
          value={Math.log2(zoom)}
          aria-valuetext={`${Number(zoom.toFixed(1))}×`}
          onInput={({ currentTarget }) => zoomTo(2 ** currentTarget.valueAsNumber)}
        />
        <span aria-hidden="true">{Number(zoom.toFixed(1))}×</span>
      </label>
      <p class="muted small">{t(source === preview ? 'steps_magnifier_reduced' : 'steps_magnifier_hint')}</p>
    </section>
  );
}
