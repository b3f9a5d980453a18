/** The pictures in a report: the one checked with its changed regions, the signed one, and the QR. */
import { base64 } from '@scure/base';
import type { JSX } from 'preact';
import type { ChangedRegion } from '../../compare/content-match.ts';
import type { Region } from '../../image/pixels.ts';
import { drawCoarse } from '../../pipeline/evidence/coarse.ts';
import { drawQr } from '../../pipeline/evidence/qr.ts';
import { drawRegions } from '../../pipeline/evidence/regions.ts';
import type { Verdict } from '../../pipeline/verdict/verdict.ts';
import { browserCodec } from '../base/codec/codec.ts';
import { pngDataUrl } from '../base/codec/png-url.ts';
import { t } from '../base/ui/i18n.ts';
import { previewUrl } from '../engine/preview.ts';
import { SealedParts } from '../result/sealed-parts.tsx';
import { changedAreas } from './areas.ts';

/** `data:` URLs. */
export type ReportPictures = Partial<Record<'picture' | 'marked' | 'extracted' | 'clean' | 'signed' | 'seen', string>>;

export async function drawReportPictures(verdict: Verdict, preview?: string): Promise<ReportPictures> {
  const pictures: ReportPictures = { picture: preview };
  if (preview && verdict.status === 'altered') pictures.marked = await markRegions(preview, verdict.content.regions);
  for (const name of ['extracted', 'clean'] as const) {
    const modules = 'qr' in verdict ? verdict.qr[name] : undefined;
    if (modules) pictures[name] = await pngDataUrl(drawQr(modules));
  }
  if ('signer' in verdict && verdict.content) {
    for (const name of ['signed', 'seen'] as const) {
      pictures[name] = await pngDataUrl(drawCoarse(verdict.content[name], verdict.claim));
    }
  }
  return pictures;
}

async function markRegions(preview: string, regions: ChangedRegion[]): Promise<string> {
  const { pixels } = await browserCodec.decode(base64.decode(preview.slice(preview.indexOf(',') + 1)));
  return previewUrl(drawRegions(pixels, regions), Infinity);
}

interface Props {
  verdict: Verdict;
  pictures: ReportPictures;
  /** Where each of the file's seals lies. */
  parts: (Region | undefined)[];
}

export function Pictures({ verdict, pictures, parts }: Props): JSX.Element {
  return (
    <>
      <Figures names={['picture', 'marked']} pictures={pictures} />
      {pictures.picture && parts.some(Boolean) && (
        <figure class="parts" data-picture="parts">
          <div>
            <img src={pictures.picture} alt={t('report_parts_alt')} />
            <SealedParts parts={parts} />
          </div>
          <figcaption>{t('report_parts')}</figcaption>
        </figure>
      )}
      <Figures names={['signed', 'seen']} pictures={pictures} />
      {verdict.status === 'altered' && <Regions regions={verdict.content.regions} />}
    </>
  );
}

export function QrCodes({ pictures }: { pictures: ReportPictures }): JSX.Element | null {
  if (!pictures.extracted && !pictures.clean) return null;
  return (
    <section>
      <h2>{t('report_qr')}</h2>
      <Figures names={['extracted', 'clean']} pictures={pictures} />
    </section>
  );
}

function Figures({ names, pictures }: { names: (keyof ReportPictures)[]; pictures: ReportPictures }): JSX.Element {
  return (
    <div class="figures">
      {names
        .filter((name) => pictures[name])
        .map((name) => (
          <figure data-picture={name}>
            <img src={pictures[name]} alt={t(`report_${name}_alt`)} />
            <figcaption>{t(`report_${name}`)}</figcaption>
          </figure>
        ))}
    </div>
  );
}

function Regions({ regions }: { regions: ChangedRegion[] }): JSX.Element {
  return (
    <section>
      <h2>{t('report_regions')}</h2>
      <table>
        <thead>
          <tr>
            {['left', 'top', 'width', 'height', 'source'].map((column) => (
              <th>{t(`report_region_${column}`)}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {changedAreas(regions).map(({ x, y, width, height, sources }) => (
            <tr>
              {[x, y, width, height].map((share) => (
                <td>{percent(share)}</td>
              ))}
              <td>{sources.map((source) => t(`report_region_${source}`)).join(' ')}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}

function percent(share: number): string {
  return `${(share * 100).toFixed(1)}%`;
}
