/** Rows of what a file claims, for the popup and the report. Text from the file is isolated, and set apart from ours. */
import { Fragment, type JSX } from 'preact';
import type { Line, Row } from '../../pipeline/credentials/rows.ts';
import { Untrusted } from '../base/ui/untrusted.tsx';

export function Rows({ rows }: { rows: Row[] }): JSX.Element {
  return (
    <dl class="facts claimed">
      {rows.map(({ name, lines }) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>
            {lines.length === 1 && !lines[0].under?.length ? <Phrases line={lines[0]} /> : <Lines lines={lines} />}
          </dd>
        </div>
      ))}
    </dl>
  );
}

function Lines({ lines }: { lines: Line[] }): JSX.Element {
  return (
    <ul>
      {lines.map((line, index) => (
        <li key={index}>
          <Phrases line={line} />
          {line.under && line.under.length > 0 && <Lines lines={line.under} />}
        </li>
      ))}
    </ul>
  );
}

function Phrases({ line }: { line: Line }): JSX.Element {
  return (
    <>
      {line.phrases.map((phrase, index) => (
        <Fragment key={index}>
          {index > 0 && ' · '}
          {typeof phrase === 'string' ? (
            phrase
          ) : (
            <cite>
              <Untrusted text={phrase.quoted} />
            </cite>
          )}
        </Fragment>
      ))}
    </>
  );
}
