/** The parts of the validator's report that metaseal reads. Optional members of the wrong type count as absent. */
import * as v from 'valibot';
import type { RawReport } from './library.ts';

const text = v.fallback(v.optional(v.string()), undefined);
const listOf = <Item extends v.GenericSchema>(item: Item) => v.optional(v.array(item), []);

const StatusSchema = v.object({ code: v.string(), url: text, explanation: text });
const StatusesSchema = v.object({ success: listOf(StatusSchema), failure: listOf(StatusSchema) });
const ResultsSchema = v.object({
  activeManifest: v.optional(StatusesSchema),
  ingredientDeltas: listOf(v.object({ validationDeltas: StatusesSchema })),
});

const IngredientSchema = v.object({
  title: text,
  relationship: text,
  active_manifest: text,
  digital_source_type: text,
  digitalSourceType: text,
  validation_status: listOf(StatusSchema),
  validation_results: v.optional(ResultsSchema),
});

const ManifestSchema = v.object({
  title: text,
  claim_generator: text,
  claim_generator_info: listOf(v.object({ name: text, version: text })),
  signature_info: v.optional(v.object({ issuer: text, common_name: text, time: text }), {}),
  assertions: listOf(v.object({ label: v.string(), data: v.optional(v.unknown()) })),
  ingredients: listOf(IngredientSchema),
});

const StoreSchema = v.object({
  active_manifest: v.string(),
  manifests: v.record(v.string(), ManifestSchema),
  validation_state: v.picklist(['Trusted', 'Valid', 'Invalid']),
  validation_results: ResultsSchema,
});

const ClaimsSchema = v.object({
  manifests: v.array(v.object({ label: v.string(), assertions: v.record(v.string(), v.unknown()) })),
});

export type Status = v.InferOutput<typeof StatusSchema>;
export type Manifest = v.InferOutput<typeof ManifestSchema>;
export type IngredientRecord = v.InferOutput<typeof IngredientSchema>;

export interface Report {
  state: v.InferOutput<typeof StoreSchema>['validation_state'];
  label: string;
  active: Manifest;
  /** By label. Anyone can add to these: only those that the active manifest leads to are signed by it. */
  manifests: Map<string, Manifest>;
  /** The checks of the active manifest. */
  own: { success: Status[]; failure: Status[] };
  /** The checks of ingredients, where they differ from what was recorded when each was used. */
  deltas: { success: Status[]; failure: Status[] };
  /** The active manifest's assertions by label, with the hard binding, which `active` leaves out. */
  assertions: Record<string, unknown>;
}

export function parseReport(raw: RawReport): Report {
  const store = v.parse(StoreSchema, JSON.parse(raw.store));
  const label = store.active_manifest;
  const manifests = new Map(Object.entries(store.manifests));
  const { activeManifest: own, ingredientDeltas } = store.validation_results;
  const active = manifests.get(label);
  if (!active || !own) throw new Error('the manifest is malformed or too deeply nested');
  const claims = v.safeParse(ClaimsSchema, JSON.parse(raw.claims));
  const claim = claims.success ? claims.output.manifests.find((manifest) => manifest.label === label) : undefined;
  const deltas = {
    success: ingredientDeltas.flatMap(({ validationDeltas }) => validationDeltas.success),
    failure: ingredientDeltas.flatMap(({ validationDeltas }) => validationDeltas.failure),
  };
  return { state: store.validation_state, label, active, manifests, own, deltas, assertions: claim?.assertions ?? {} };
}

/** The data of a manifest's assertions whose label is `name`, in any version or instance. */
export function assertionsNamed({ assertions }: Manifest, name: string): unknown[] {
  return assertions.filter(({ label }) => label.replace(/(\.v\d+)?(__\d+)?$/, '') === name).map(({ data }) => data);
}
