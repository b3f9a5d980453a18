/** Credentials, labels and metadata as rows, which the popup, the report and the command line each lay out. */
import type { Credentials, Ingredient, Provenance } from '../../provenance/c2pa/credentials.ts';
import type { FileFacts } from '../../provenance/labels/facts.ts';
import type { Label } from '../../provenance/labels/labels.ts';
import {
  describeAction,
  describeRelationship,
  describeSource,
  describeState,
  english,
  type Translate,
} from './wording.ts';

/** Our own words, or text from the file, which must be set apart from them and made safe. */
export type Phrase = string | { quoted: string };

export interface Line {
  phrases: Phrase[];
  /** An ingredient's own ingredients. */
  under?: Line[];
}

export interface Row {
  name: string;
  lines: Line[];
}

const quoted = (text: string | undefined): Phrase | undefined => (text ? { quoted: text } : undefined);
const line = (...phrases: (Phrase | false | undefined)[]): Line => ({
  phrases: phrases.filter((phrase): phrase is Phrase => Boolean(phrase)),
});

const sourceOf = (term: string | undefined, t: Translate): Phrase | undefined =>
  describeSource(term, t) ?? quoted(term);

function row(name: string, ...lines: Line[]): Row[] {
  const filled = lines.filter(({ phrases }) => phrases.length > 0);
  return filled.length > 0 ? [{ name, lines: filled }] : [];
}

export function credentialRows(credentials: Credentials, t: Translate = english): Row[] {
  const { state, problem, url, reason, aiRole, issuer, commonName, generator, date, caption, seal } = credentials;
  const source = [...row(t('cc_field_address'), line(quoted(url))), ...row(t('cc_field_reason'), line(quoted(reason)))];
  if (state === 'remote' || problem === 'too-large' || problem === 'unreadable') return source;
  return [
    ...row(
      t(state === 'trusted' ? 'cc_field_signer' : 'cc_field_named'),
      line(quoted(issuer), commonName !== issuer && quoted(commonName)),
    ),
    ...row(t('cc_field_generator'), line(quoted(generator))),
    ...row(
      t('cc_field_date'),
      line(
        date ? `${date.slice(0, 16).replace('T', ' ')} UTC` : t('cc_no_date'),
        credentials.dateTrusted === false && t('cc_date_unconfirmed'),
      ),
    ),
    ...row(t('cc_field_ai'), line(t(`cc_ai_${aiRole ?? 'none'}`))),
    // The seal's own caption is shown with the seal.
    ...row(t('cc_field_caption'), line(seal !== 'own' && quoted(caption))),
    ...row(t('cc_field_actions'), ...actionLines(credentials, t)),
    ...row(
      t('cc_field_ingredients'),
      ...ingredientLines(credentials, t),
      line(credentials.truncated && t('cc_truncated')),
    ),
    ...source,
  ];
}

function actionLines({ actions = [] }: Provenance, t: Translate): Line[] {
  return actions.map((action) => {
    const name = describeAction(action, t);
    const details = [quoted(action.software), quoted(action.description), sourceOf(action.sourceType, t)];
    return line(name === action.action ? quoted(name) : name, ...details);
  });
}

function ingredientLines({ ingredients = [] }: Provenance, t: Translate): Line[] {
  return ingredients.map((ingredient: Ingredient) => {
    const { title, state, problem, issuer, generator } = ingredient;
    const standing = state ? describeState({ state, problem }, t) : t('cc_no_credentials');
    const named = problem === 'broken' ? [] : [quoted(issuer), quoted(generator)];
    return {
      ...line(quoted(title) ?? t('cc_untitled'), describeRelationship(ingredient, t), standing, ...named),
      under: problem === 'broken' ? [] : [...actionLines(ingredient, t), ...ingredientLines(ingredient, t)],
    };
  });
}

export function labelLines(labels: readonly Label[], t: Translate = english): Line[] {
  return labels.map(({ aiRole, generator, sourceType }) =>
    aiRole ? line(t(`cc_ai_${aiRole}`), quoted(generator)) : line(sourceOf(sourceType, t)),
  );
}

export function factRows(facts: FileFacts, t: Translate = english): Row[] {
  return (Object.keys(facts) as (keyof FileFacts)[]).flatMap((name) => {
    const value = facts[name];
    if (name === 'sourceType') return row(t('fact_sourceType'), line(sourceOf(facts.sourceType, t)));
    return row(
      t(`fact_${name}`),
      line(typeof value === 'object' ? `${value.latitude}, ${value.longitude}` : quoted(value)),
    );
  });
}
