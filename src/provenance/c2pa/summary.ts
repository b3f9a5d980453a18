/** Turns the validator's report into the bounded account that is shown and stored. */
import { clipText } from '../../text/clip.ts';
import { isRecord } from '../../text/json.ts';
import { sourceTerm } from '../source-type.ts';
import { aiRoleIn } from './ai.ts';
import { listNamed } from './anchors.ts';
import type { Action, Credentials, CredentialsProblem, Ingredient, Provenance } from './credentials.ts';
import { assertionsNamed, type IngredientRecord, type Manifest, type Report, type Status } from './report.ts';

/** More than anyone reads. The rest is validated, and searched for AI, but not listed. */
const LISTED = { actions: 20, ingredients: 30, depth: 8, codes: 20 };
const MAX_CAPTION_LENGTH = 1000;
const UNTRUSTED = 'signingCredential.untrusted';
const STATES = { Trusted: 'trusted', Valid: 'valid', Invalid: 'invalid' } as const;

export function summarise(report: Report): Credentials {
  const { own, deltas } = report;
  // The validator also withholds trust over an ingredient's unlisted signer, which is shown with that ingredient.
  const listed = report.state === 'Valid' && own.failure.length === 0 && own.success.some(isTrusted);
  const state = listed ? 'trusted' : STATES[report.state];
  const codes = [...new Set([...own.failure, ...deltas.failure].map(({ code }) => clipText(code) ?? ''))].sort();
  const aiRole = aiRoleIn(report);
  const problem = problemIn(own.failure) ?? (problemIn(deltas.failure) === 'expired' ? 'expired' : 'ingredient');
  const room = { ingredients: LISTED.ingredients, truncated: false };
  const { issuer, ...provenance } = provenanceOf(report.active, report, room, 0);
  return {
    state,
    issuer,
    ai: aiRole !== undefined,
    aiRole,
    codes: codes.slice(0, LISTED.codes),
    problem: state === 'invalid' ? problem : undefined,
    trustList: state === 'trusted' ? listNamed(own.success.find(isTrusted)?.explanation) : undefined,
    ...provenance,
    dateTrusted: provenance.date === undefined ? undefined : own.success.some(isTrustedTime),
    truncated: room.truncated || undefined,
  };
}

function isTrusted({ code }: Status): boolean {
  return code === 'signingCredential.trusted';
}

/** For a claim of version 1, the validator calls any time stamp trusted, and says that it is a "legacy" one. */
function isTrustedTime({ code, explanation = '' }: Status): boolean {
  return code === 'timeStamp.trusted' && !explanation.startsWith('legacy');
}

/** The gravest of the failures. Being on no trust list is none. */
export function problemIn(failures: readonly Status[]): CredentialsProblem | undefined {
  const problems = failures.filter(({ code }) => code !== UNTRUSTED).map(({ code }) => problemOf(code));
  return (['broken', 'changed', 'certificate', 'expired'] as const).find((problem) => problems.includes(problem));
}

function problemOf(code: string): CredentialsProblem {
  if (/^assertion\.(data|bmff|boxes)Hash\.mismatch$/.test(code)) return 'changed';
  if (code === 'signingCredential.expired' || code === 'claimSignature.outsideValidity') return 'expired';
  return code.startsWith('signingCredential.') ? 'certificate' : 'broken';
}

interface Room {
  ingredients: number;
  truncated: boolean;
}

function provenanceOf(manifest: Manifest, report: Report, room: Room, depth: number): Provenance {
  const { issuer, common_name, time } = manifest.signature_info;
  const actions = actionsOf(manifest);
  const ingredients: Ingredient[] = [];
  for (const record of manifest.ingredients) {
    if (depth < LISTED.depth && room.ingredients-- > 0) ingredients.push(ingredientOf(record, report, room, depth + 1));
  }
  room.truncated ||= actions.length > LISTED.actions || ingredients.length < manifest.ingredients.length;
  return {
    issuer: clipText(issuer),
    commonName: clipText(common_name),
    generator: generatorOf(manifest),
    date: time && !Number.isNaN(Date.parse(time)) ? new Date(time).toISOString() : undefined,
    title: clipText(manifest.title),
    caption: captionOf(manifest),
    actions: actions.slice(0, LISTED.actions),
    ingredients,
  };
}

function ingredientOf(record: IngredientRecord, report: Report, room: Room, depth: number): Ingredient {
  const named = { title: clipText(record.title), relationship: clipText(record.relationship) };
  const label = record.active_manifest;
  const manifest = label === undefined ? undefined : report.manifests.get(label);
  if (!manifest) return named;
  const concerns = ({ url }: Status): boolean => `${url}/`.includes(`/c2pa/${label}/`);
  const recorded = record.validation_results?.activeManifest;
  const failures = [
    ...record.validation_status,
    ...(recorded?.failure ?? []),
    ...report.deltas.failure.filter(concerns),
  ];
  // Trust that was only recorded is the word of whoever used the ingredient, so only this validation's counts.
  const trusted = report.deltas.success.filter(concerns).some(isTrusted);
  // Whoever used it may have accepted fewer key purposes than the list that holds its signer.
  const excused = new Set(trusted ? recorded?.failure.filter(({ code }) => code === 'signingCredential.invalid') : []);
  const problem = problemIn(failures.filter((failure) => !excused.has(failure)));
  const state = problem ? 'invalid' : trusted ? 'trusted' : 'valid';
  const provenance = provenanceOf(manifest, report, room, depth);
  return { ...provenance, ...named, title: named.title ?? provenance.title, state, problem };
}

function generatorOf({ claim_generator, claim_generator_info }: Manifest): string | undefined {
  const { name, version } = claim_generator_info.at(0) ?? {};
  if (name) return clipText([name, version].filter(Boolean).join(' '));
  // The older form is a user agent's string, which ends in the libraries that were used.
  return clipText(
    clipText(claim_generator)
      ?.replace(/\s+\S*c2pa\S*\/.*/i, '')
      .replace(/[_/]/g, ' '),
  );
}

function captionOf(manifest: Manifest): string | undefined {
  const blocks = ['cawg.metadata', 'stds.iptc', 'stds.iptc.photo-metadata'].flatMap((name) =>
    assertionsNamed(manifest, name),
  );
  return clipText(
    blocks.filter(isRecord).find((block) => block['dc:description'])?.['dc:description'],
    MAX_CAPTION_LENGTH,
  );
}

/** In order, each distinct one once. */
function actionsOf(manifest: Manifest): Action[] {
  const distinct = new Map<string, Action>();
  for (const { actions, softwareAgents } of assertionsNamed(manifest, 'c2pa.actions').filter(isRecord)) {
    for (const entry of Array.isArray(actions) ? actions.filter(isRecord) : []) {
      const listed: unknown = Array.isArray(softwareAgents) && softwareAgents[Number(entry.softwareAgentIndex)];
      const agent = entry.softwareAgent ?? listed;
      const type = clipText(entry.digitalSourceType);
      const action = {
        action: clipText(entry.action) ?? 'c2pa.unknown',
        software: clipText(isRecord(agent) ? agent.name : agent),
        description: clipText(entry.description),
        sourceType: type && sourceTerm(type),
      };
      if (distinct.size <= LISTED.actions) distinct.set(JSON.stringify(action), action);
    }
  }
  return [...distinct.values()];
}
