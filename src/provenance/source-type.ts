/** IPTC's digital source type (cv.iptc.org/newscodes/digitalsourcetype), which manifests and XMP both use. */
import type { AiRole } from './c2pa/credentials.ts';

export const AI_SOURCE_TYPES = {
  made: 'http://cv.iptc.org/newscodes/digitalsourcetype/trainedAlgorithmicMedia',
  changed: 'http://cv.iptc.org/newscodes/digitalsourcetype/compositeWithTrainedAlgorithmicMedia',
} satisfies Record<AiRole, string>;

/** `algorithmicMedia` and `algorithmicallyEnhanced` are not generative AI. */
const AI_ROLES = new Map<string, AiRole>([
  ['trainedalgorithmicmedia', 'made'],
  ['compositewithtrainedalgorithmicmedia', 'changed'],
  ['compositesynthetic', 'changed'],
]);

/** The term alone, from its address or its short form. */
export function sourceTerm(type: string): string {
  return type.trim().split(/[/:]/).findLast(Boolean) ?? '';
}

export function aiRoleOf(type: string | undefined): AiRole | undefined {
  return type === undefined ? undefined : AI_ROLES.get(sourceTerm(type).toLowerCase());
}

/** `made` outranks `changed`. */
export function strongestRole(roles: readonly (AiRole | undefined)[]): AiRole | undefined {
  return roles.includes('made') ? 'made' : roles.find(Boolean);
}
