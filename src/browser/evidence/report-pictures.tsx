/** The pictures in a report: the one checked with its changed regions, the signed one, and the QR. */
import type { JSX } from 'preact';
import { drawCoarse } from '../../evidence/coarse.ts';
import { drawQr } from '../../evidence/qr.ts';
import type { ChangedRegion } from '../../verdict/finding.ts';
import type { Verdict } from '../../verdict/verdict.ts';
import { pngDataUrl } from '../codec/png-url.ts';
import { t } from '../ui/i18n.ts';

/** PNG `data:` URLs. */
export type ReportPictures = Partial<Record<'extracted' | 'clean' | 'signed' | 'seen', string>>;

export async function drawReportPictures(verdict: Verdict): Promise<ReportPictures> {
  const pictures: ReportPictures = {};
  for (const name of ['extracted', 'clean'] as const) {
    const modules = 'qr' in verdict ? verdict.qr[name] : undefined;
    if (modules) pictures[name] = await pngDataUrl(drawQr(modules));
  }
  if (verdict.status === 'altered' || verdict.status === 'mismatch') {
    for (const name of ['signed', 'seen'] as const) {
      pictures[name] = await pngDataUrl(drawCoarse(verdict.content[name], verdict.claim));
    }
  }
  return pictures;
}

export function Pictures(props: { preview?: string; verdict: Verdict; pictures: ReportPictures }): JSX.Element {
  const { preview, verdict, pictures } = props;
  const regions = verdict.status === 'altered' ? verdict.content.regions : [];
  return (
    <>
      {preview && (
        <figure>
          <div class="marked">
            <img src={preview} alt={t('report_picture_alt')} />
            {regions.map(({ x, y, width, height }) => (
              <span style={{ left: percent(x), top: percent(y), width: percent(width), height: percent(height) }} />
            ))}
          </div>
          <figcaption>{t(regions.length > 0 ? 'report_picture_marked' : 'report_picture')}</figcaption>
        </figure>
      )}
      {pictures.signed && <Figures names={['signed', 'seen']} pictures={pictures} />}
      {regions.length > 0 && <Regions regions={regions} />}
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
          <figure>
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
          {regions.map(({ x, y, width, height, source }) => (
            <tr>
              {[x, y, width, height].map((share) => (
                <td>{percent(share)}</td>
              ))}
              <td>{t(`report_region_${source}`)}</td>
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
