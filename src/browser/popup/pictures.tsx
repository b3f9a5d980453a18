/** The evidence that people can see: the picture with its changed regions, the coarse pictures and the QR. */
import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { drawCoarse } from '../../evidence/coarse.ts';
import { drawQr } from '../../evidence/qr.ts';
import type { Pixels } from '../../picture/pixels.ts';
import type { ContentMatch, RecoveredQr, SignedClaim, Thumbnail } from '../../verdict/finding.ts';
import type { Verdict } from '../../verdict/verdict.ts';
import { pngDataUrl } from '../codec/png-url.ts';
import { t } from '../ui/i18n.ts';

export function CheckedPicture({ url, verdict }: { url: string; verdict: Verdict }): JSX.Element {
  const regions = verdict.status === 'altered' ? verdict.content.regions : [];
  const percent = (share: number): string => `${share * 100}%`;
  return (
    <figure class="checked">
      <div>
        <img
          src={url}
          alt={regions.length > 0 ? t('view_picture_marked', { count: regions.length }) : t('view_picture')}
        />
        {regions.map(({ x, y, width, height, source }, index) => (
          <span
            key={index}
            class="region"
            data-source={source}
            style={{ left: percent(x), top: percent(y), width: percent(width), height: percent(height) }}
          />
        ))}
      </div>
      {regions.length > 0 && <figcaption>{t('view_regions')}</figcaption>}
    </figure>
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
