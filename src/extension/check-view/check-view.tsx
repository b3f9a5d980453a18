/** One check: the picture, one headline, three answers, the signer and the QR. Details unfold. */
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Verdict } from '../../pipeline/verdict/verdict.ts';
import type { Answer } from '../../pipeline/verdict/wording.ts';
import { Notice } from '../base/ui/components.tsx';
import { t } from '../base/ui/i18n.ts';
import { Icon } from '../base/ui/icon.tsx';
import { Untrusted } from '../base/ui/untrusted.tsx';
import { CaptionCheck } from '../captioner/caption-check.tsx';
import { FileClaims } from '../credentials/file-claims.tsx';
import { NextSteps } from '../next-steps/next-steps.tsx';
import { ExtractorOffer } from '../extractor/offer.tsx';
import { OriginalFindings } from '../original/findings.tsx';
import { OriginalOffer } from '../original/offer.tsx';
import { isFinished, type CheckStep, type RunningCheck } from '../result/check.ts';
import { describeCheck } from '../result/describe.ts';
import { isDoubt } from '../result/on-screen.ts';
import { verdictsOf } from '../result/seals.ts';
import { useKnownSigners } from '../trust/use-trust.ts';
import { Claim } from './claim.tsx';
import { Details, type ShownCheck } from './details.tsx';
import { Pictures, QrCodes } from './pictures.tsx';
import { SealChoice } from './seal-choice.tsx';
import './check-view.css';

const STEPS: CheckStep[] = ['find', 'decode', 'extract', 'align', 'signature', 'content'];

export function CheckView({ check }: { check: ShownCheck | RunningCheck }): JSX.Element {
  const { signers, error } = useKnownSigners();
  // The same check, once the user has had its remote manifest fetched.
  const [fetched, setFetched] = useState<ShownCheck>();
  const done = isFinished(check) && (signers || error) ? withFetched(check, fetched) : undefined;
  const [choice, setChoice] = useState({ id: check.id, index: 0 });
  const chosen = choice.id === check.id ? choice.index : 0;
  const verdicts = done ? verdictsOf(done.examination, signers ?? []) : [];
  const verdict = verdicts.at(chosen);
  const wording = done && verdict && describeCheck(done, verdict);
  const step = isFinished(check) ? 'content' : check.step;

  // The headline keeps its element from progress to verdict, so that screen readers announce the change.
  return (
    <article class="check" data-check={check.id}>
      <div class="stack">
        {done?.preview && (
          <Pictures url={done.preview} comparison={done.comparison} verdicts={verdicts} chosen={chosen} />
        )}
        {done && verdicts.length > 1 && (
          <SealChoice
            record={done}
            verdicts={verdicts}
            chosen={chosen}
            onChoose={(index) => setChoice({ id: check.id, index })}
          />
        )}
        <div class="verdict" data-tone={wording?.tone ?? 'neutral'}>
          <h2>
            {wording && <Icon name={wording.tone} />}
            <span role="status" data-status={verdict?.status ?? 'checking'}>
              {wording?.headline ?? t('view_checking')}
            </span>
          </h2>
          <p>{wording ? <Untrusted text={wording.explanation} /> : t(`step_${step}`)}</p>
          {wording?.proof && <p class="proof">{wording.proof}</p>}
          {wording?.notes.map((note) => (
            <p key={note} class="lead-note">
              {note}
            </p>
          ))}
          {!wording && (
            <progress aria-label={t('view_checking')} value={STEPS.indexOf(step) + 1} max={STEPS.length + 1} />
          )}
          {wording && wording.answers.length > 0 && <Answers answers={wording.answers} />}
        </div>
        {error && <Notice tone="caution">{t('view_trust_unreadable', { message: error })}</Notice>}
        {done && verdict && <Remarks check={done} verdict={verdict} />}
        {done && <ExtractorOffer check={done} />}
        {done && <OriginalOffer key={`original ${done.id}`} check={done} />}
        {done && chosen === 0 && <OriginalFindings record={done} />}
        {done && wording && (
          <FileClaims
            key={done.id}
            check={done}
            lead={wording}
            onFetched={(examination) => setFetched({ ...done, examination })}
          />
        )}
      </div>
      {done && verdict && <Evidence key={`${done.id} ${chosen}`} check={done} verdict={verdict} />}
    </article>
  );
}

/** A comparison with the original may end after the fetch, so only the credentials are taken from that. */
function withFetched(check: ShownCheck, fetched: ShownCheck | undefined): ShownCheck {
  if (fetched?.id !== check.id) return check;
  return { ...check, examination: { ...check.examination, credentials: fetched.examination.credentials } };
}

function Answers({ answers }: { answers: Answer[] }): JSX.Element {
  return (
    <dl class="answers">
      {answers.map(({ question, answer, tone }) => (
        <div key={question} data-tone={tone}>
          <dt>{question}</dt>
          <dd>
            <Icon name={tone} />
            {answer}
          </dd>
        </div>
      ))}
    </dl>
  );
}

interface Judged {
  check: ShownCheck;
  verdict: Verdict;
}

/** What qualifies the verdict, and so stays beside it. */
function Remarks({ check: { examination, method, preview, notes = [] }, verdict }: Judged): JSX.Element {
  const signed = 'signer' in verdict ? verdict : undefined;
  return (
    <>
      {notes
        // It qualifies a proof, and says little without one.
        .filter((note) => note !== 'larger' || signed)
        .map((note) => (
          <Notice key={note} tone={isDoubt(note) ? 'caution' : 'neutral'}>
            {t(`source_note_${note}`)}
          </Notice>
        ))}
      {method === 'capture' && !notes.includes('area') && <Notice>{t('source_note_capture')}</Notice>}
      {examination.picture?.animated && <Notice>{t('note_animated')}</Notice>}
      {examination.quick && <Notice>{t('note_quick')}</Notice>}
      {verdict.status === 'invalid' && verdict.reason === 'no-matching-key' && (
        <a class="button" href="/options.html" target="_blank">
          {t('view_add_key')}
        </a>
      )}
      {/* For a caption-only seal, the fresh caption is the only evidence about the picture. */}
      {signed && !signed.content && <CaptionCheck verdict={verdict} picture={preview} />}
    </>
  );
}

function Evidence({ check, verdict }: Judged): JSX.Element {
  const signed = 'signer' in verdict ? verdict : undefined;
  return (
    <div class="evidence stack">
      {signed && <Claim verdict={signed} />}
      {signed?.content && <CaptionCheck verdict={verdict} picture={check.preview} />}
      {'qr' in verdict && <QrCodes qr={verdict.qr} />}
      <NextSteps check={check} />
      <Details check={check} verdict={verdict} />
    </div>
  );
}
