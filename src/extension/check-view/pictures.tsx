/** The evidence that people can see: the picture with its changed regions, the coarse pictures and the QR. */
import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { ContentMatch, Thumbnail } from '../../compare/content-match.ts';
import type { Pixels, Region } from '../../image/pixels.ts';
import { drawCoarse } from '../../pipeline/evidence/coarse.ts';
import { drawQr } from '../../pipeline/evidence/qr.ts';
import type { RecoveredQr } from '../../pipeline/verdict/finding.ts';
import type { Verdict } from '../../pipeline/verdict/verdict.ts';
import type { SignedClaim } from '../../provenance/claim.ts';
import { pngDataUrl } from '../base/codec/png-url.ts';
import { t } from '../base/ui/i18n.ts';

export function CheckedPicture({ url, verdict }: { url: string; verdict: Verdict }): JSX.Element {
  const regions = verdict.status === 'altered' ? verdict.content.regions : [];
  return (
    <figure class="checked">
      <div>
        <img src={url} alt={regions.length > 0 ? t('view_picture_marked') : t('view_picture')} />
        {regions.length > 0 && <Regions regions={regions} />}
      </div>
      {regions.length > 0 && <figcaption>{t('view_regions')}</figcaption>}
    </figure>
  );
}

/** Regions overlap, so a filter draws one outline around their union: red inside white, which shows on any picture. */
function Regions({ regions }: { regions: Region[] }): JSX.Element {
  const percent = (share: number): string => `${share * 100}%`;
  return (
    <svg class="regions" aria-hidden="true">
      <filter id="outline" filterUnits="userSpaceOnUse" color-interpolation-filters="sRGB">
        <feMorphology in="SourceAlpha" operator="dilate" radius="4" result="wide" />
        <feFlood flood-color="#fff" />
        <feComposite in2="wide" operator="in" result="halo" />
        <feMorphology in="SourceGraphic" operator="dilate" radius="2" />
        <feComposite in2="halo" />
        <feComposite in2="SourceAlpha" operator="arithmetic" k1="-0.8" k2="1" />
      </filter>
      <g filter="url(#outline)" fill="#e11d1d">
        {regions.map(({ x, y, width, height }, index) => (
          <rect
            key={index}
            class="region"
            x={percent(x)}
            y={percent(y)}
            width={percent(width)}
            height={percent(height)}
          />
        ))}
      </g>
    </svg>
  );
}

export function CoarsePictures({ content, claim }: { content: ContentMatch; claim: SignedClaim }): JSX.Element {
  return (
    <div class="coarse">
      {(['signed', 'seen'] as const).map((side) => (
        <figure key={side}>
          <Drawn source={content[side]} draw={(thumbnail) => drawCoarse(thumbnail, claim)} alt="" />
          <figcaption>{t(`view_${side}`)}</figcaption>
        </figure>
      ))}
      <p class="muted small">{t('view_coarse_hint')}</p>
    </div>
  );
}

export function QrCodes({ qr }: { qr: RecoveredQr }): JSX.Element | null {
  const [large, setLarge] = useState(false);
  if (!qr.extracted && !qr.clean) return null;
  return (
    <section class="qr" aria-label={t('view_qr')} data-large={large || undefined}>
      {qr.extracted && (
        <figure>
          <Drawn source={qr.extracted} draw={drawQr} alt={t('view_qr_extracted_alt')} />
          <figcaption>{t('view_qr_extracted')}</figcaption>
        </figure>
      )}
      {qr.clean && (
        <figure>
          <button type="button" title={t('view_qr_enlarge')} aria-pressed={large} onClick={() => setLarge(!large)}>
            <Drawn source={qr.clean} draw={drawQr} alt={t('view_qr_clean_alt')} />
          </button>
          <figcaption>{t('view_qr_clean')}</figcaption>
        </figure>
      )}
    </section>
  );
}

function Drawn({
  source,
  draw,
  alt,
}: {
  source: Thumbnail;
  draw: (source: Thumbnail) => Pixels;
  alt: string;
}): JSX.Element {
  const [url, setUrl] = useState<string>();
  useEffect(() => void pngDataUrl(draw(source)).then(setUrl), [source.data]);
  return <img src={url} alt={alt} />;
}
