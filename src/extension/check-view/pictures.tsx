/** The evidence that people can see: the picture with its changed regions, the coarse pictures and the QR. */
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { ContentMatch } from '../../compare/content-match.ts';
import type { Region } from '../../image/pixels.ts';
import { drawCoarse } from '../../pipeline/evidence/coarse.ts';
import { drawQr } from '../../pipeline/evidence/qr.ts';
import type { RecoveredQr } from '../../pipeline/verdict/finding.ts';
import type { Verdict } from '../../pipeline/verdict/verdict.ts';
import type { SignedClaim } from '../../provenance/claim.ts';
import { t } from '../base/ui/i18n.ts';
import type { PicturePair } from '../engine/original.ts';
import { OriginalSlider } from '../original/slider.tsx';
import { inPercent, SealedParts } from '../result/sealed-parts.tsx';
import { partOf, signedKind } from '../result/seals.ts';
import { Drawn } from './drawn.tsx';

interface Props {
  url: string;
  /** The copy and the original of its first seal, which take the place of the coarse pictures. */
  comparison?: PicturePair;
  /** Those of all the file's seals. */
  verdicts: Verdict[];
  chosen: number;
}

/** The copy, and beside it what was signed. Where the two may differ, the copy is also reduced in the same way. */
export function Pictures({ url, comparison, verdicts, chosen }: Props): JSX.Element {
  const verdict = verdicts[chosen];
  const regions = verdict.status === 'altered' ? verdict.content.regions : [];
  const part = partOf(verdict);
  const legend = [part && t('view_part'), regions.length > 0 && t('view_regions')].filter(Boolean).join(' ');
  const marks = (
    <>
      {part && <SealedParts parts={verdicts.map(partOf)} chosen={chosen} />}
      {regions.length > 0 && <Regions regions={regions} />}
    </>
  );
  if (comparison && chosen === 0)
    return (
      <OriginalSlider pair={comparison} legend={legend}>
        {marks}
      </OriginalSlider>
    );
  return (
    <div class="pictures">
      <figure class="checked">
        <div>
          <img src={url} alt={t(regions.length > 0 ? 'view_picture_marked' : 'view_picture')} />
          {marks}
        </div>
        {legend && <figcaption>{legend}</figcaption>}
      </figure>
      {'signer' in verdict && verdict.content && <CoarsePictures content={verdict.content} claim={verdict.claim} />}
    </div>
  );
}

/** Regions overlap, so a filter draws one outline around their union: red inside white, which shows on any picture. */
function Regions({ regions }: { regions: Region[] }): JSX.Element {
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
        {regions.map((region, index) => (
          <rect key={index} class="region" {...inPercent(region)} />
        ))}
      </g>
    </svg>
  );
}

function CoarsePictures({ content, claim }: { content: ContentMatch; claim: SignedClaim }): JSX.Element {
  const captions = { signed: t(`signed_${signedKind(content)}`), seen: t('view_seen') };
  return (
    <div class="coarse">
      {(content.match === 'same' ? (['signed'] as const) : (['signed', 'seen'] as const)).map((side) => (
        <figure key={side}>
          <Drawn source={content[side]} draw={(thumbnail) => drawCoarse(thumbnail, claim)} alt="" />
          <figcaption>{captions[side]}</figcaption>
        </figure>
      ))}
    </div>
  );
}

/** The code that scans, and on request the one that the network read. Of an unreadable seal there is only that. */
export function QrCodes({ qr: { clean, extracted } }: { qr: RecoveredQr }): JSX.Element | null {
  const [large, setLarge] = useState(false);
  const [both, setBoth] = useState(false);
  if (!extracted && !clean) return null;
  return (
    <section class="qr" aria-label={t('view_qr')} data-large={large || undefined}>
      {clean && (
        <figure>
          <button
            type="button"
            class="code"
            title={t('view_qr_enlarge')}
            aria-pressed={large}
            onClick={() => setLarge(!large)}
          >
            <Drawn source={clean} draw={drawQr} alt={t('view_qr_clean_alt')} />
          </button>
        </figure>
      )}
      {extracted && (both || !clean) && (
        <figure>
          <Drawn source={extracted} draw={drawQr} alt={t('view_qr_extracted_alt')} />
        </figure>
      )}
      <div class="small">
        <p class="muted">{t(!clean ? 'view_qr_extracted' : both ? 'view_qr_both' : 'view_qr_clean')}</p>
        {clean && extracted && (
          <button type="button" class="quiet small" aria-expanded={both} onClick={() => setBoth(!both)}>
            {t('view_qr_show_extracted')}
          </button>
        )}
      </div>
    </section>
  );
}
