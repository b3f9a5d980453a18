/** What a comparison with an original showed, for the popup and for the report. It holds no state and runs nothing. */
import type { JSX } from 'preact';
import { describeOriginal, wasCompared } from '../../pipeline/original/outcome.ts';
import { t } from '../base/ui/i18n.ts';
import { Untrusted } from '../base/ui/untrusted.tsx';
import type { PicturePair } from '../engine/original.ts';
import type { CheckRecord } from '../result/record.ts';

function Pair({ pair, kind }: { pair: PicturePair; kind: 'whole' | 'close' }): JSX.Element {
  return (
    <div class="figures original-pair">
      {(['original', 'copy'] as const).map((side) => (
        <figure key={side} data-picture={`${kind}-${side}`}>
          <img src={pair[side]} alt={t(kind === 'whole' ? `original_${side}_alt` : `original_close_${side}_alt`)} />
          <figcaption>{t(`original_side_${side}`)}</figcaption>
        </figure>
      ))}
    </div>
  );
}

/** A report has no slider, so it shows the `whole` pictures side by side, with the original's hash. */
export function OriginalFindings({ record, whole }: { record: CheckRecord; whole?: boolean }): JSX.Element | null {
  const { examination, comparison } = record;
  const outcome = examination.original;
  if (!wasCompared(outcome)) return null;
  const Heading = whole ? 'h2' : 'h3';
  return (
    <section class="original-findings stack">
      <Heading>{t('original_compared')}</Heading>
      <p>{describeOriginal(outcome, t)}</p>
      {whole && comparison && <Pair pair={comparison} kind="whole" />}
      {comparison?.closeUps.map((pair, index) => (
        <Pair key={index} pair={pair} kind="close" />
      ))}
      {comparison?.cutOff && (
        <div class="figures">
          <figure data-picture="cut-off">
            <img src={comparison.cutOff} alt={t('original_cut_off_alt')} />
            <figcaption>{t('original_cut_off')}</figcaption>
          </figure>
        </div>
      )}
      <p class="muted small original-source">
        {t('original_size', { width: outcome.width, height: outcome.height })}
        {outcome.source && (
          <>
            <br />
            {t('original_from')} <Untrusted text={outcome.source} />
          </>
        )}
      </p>
      {whole && (
        <p class="muted">
          {t('original_hash')} <code>{outcome.sha256}</code>
        </p>
      )}
    </section>
  );
}
