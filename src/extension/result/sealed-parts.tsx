/** Lies over a picture, and marks where its seals are. It needs no style sheet, so reports use it too. */
import type { JSX } from 'preact';
import { useId } from 'preact/hooks';
import type { Region } from '../../image/pixels.ts';

interface Props {
  /** One for each seal, in order. With several, each is numbered. */
  parts: (Region | undefined)[];
  /** The seal that is spoken of. Without it, all are. */
  chosen?: number;
}

/** What no seal covers is dimmed. A dashed black and white line shows on any picture, and is not an edit's red. */
export function SealedParts({ parts, chosen }: Props): JSX.Element {
  const mask = useId();
  const boxes = parts.flatMap((part, index) => (part ? { index, ...inPercent(part) } : []));
  return (
    <svg aria-hidden="true" style="position:absolute;inset:0;width:100%;height:100%">
      <mask id={mask}>
        <rect width="100%" height="100%" fill="#fff" />
        {boxes.map(({ index, ...box }) => (chosen ?? index) === index && <rect key={index} {...box} />)}
      </mask>
      <rect width="100%" height="100%" fill-opacity="0.55" mask={`url(#${mask})`} />
      {boxes.map(({ index, ...box }) => (
        <g key={index} fill="none" stroke-width="2">
          <rect class="sealed-part" {...box} stroke="#000" />
          <rect {...box} stroke="#fff" stroke-dasharray="6 4" />
          {parts.length > 1 && (
            <svg x={box.x} y={box.y} overflow="visible">
              <rect width="18" height="18" fill="#fff" stroke="#000" stroke-width="1" />
              <text x="9" y="14" fill="#000" text-anchor="middle" font-size="13" font-weight="700">
                {index + 1}
              </text>
            </svg>
          )}
        </g>
      ))}
    </svg>
  );
}

export function inPercent({ x, y, width, height }: Region): Record<keyof Region, string> {
  return { x: `${x * 100}%`, y: `${y * 100}%`, width: `${width * 100}%`, height: `${height * 100}%` };
}
