/** Whether a chain of manifests says that generative AI made or changed the picture. */
import { isRecord } from '../../text/json.ts';
import { aiRoleOf, strongestRole } from '../source-type.ts';
import type { AiRole } from './credentials.ts';
import type { Manifest, Report } from './report.ts';

/** A source type lies at most this deep: in an action's related actions, or a JSON-LD value. */
const MAX_DEPTH = 6;

/** The whole chain is walked, as DALL-E says it only in an ingredient. */
export function aiRoleIn({ label, manifests }: Report): AiRole | undefined {
  const roles = new Map<string, AiRole | undefined>();
  const visit = (at: string | undefined): AiRole | undefined => {
    const manifest = at === undefined ? undefined : manifests.get(at);
    if (at === undefined || !manifest) return undefined;
    if (roles.has(at)) return roles.get(at);
    roles.set(at, undefined);
    const inherited = manifest.ingredients.map((ingredient) => {
      const declared = aiRoleOf(ingredient.digital_source_type ?? ingredient.digitalSourceType);
      const role = strongestRole([declared, visit(ingredient.active_manifest)]);
      // A generated part does not make the whole picture generated.
      return role && ingredient.relationship !== 'parentOf' ? 'changed' : role;
    });
    roles.set(at, strongestRole([ownRole(manifest), ...inherited]));
    return roles.get(at);
  };
  return visit(label);
}

function ownRole({ assertions }: Manifest): AiRole | undefined {
  return strongestRole(assertions.map(({ data }) => roleWithin(data, MAX_DEPTH)));
}

function roleWithin(value: unknown, depth: number): AiRole | undefined {
  if (depth === 0 || typeof value !== 'object' || value === null) return undefined;
  const role = strongestRole(
    Object.entries(value).map(([key, member]: [string, unknown]) =>
      /digitalSourceType$/i.test(key) && typeof member === 'string' ? aiRoleOf(member) : roleWithin(member, depth - 1),
    ),
  );
  const isEdit = isRecord(value) && typeof value.action === 'string' && !/^c2pa\.(created|opened)$/.test(value.action);
  return role && isEdit ? 'changed' : role;
}
