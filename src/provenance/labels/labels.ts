/**
 * Unsigned labels: IPTC's digital source type, and what generators leave in a file. Anyone can add or remove them.
 * A mark is a structure that only its generator writes, so a caption that mentions one is no label.
 */
import { clipText } from '../../text/clip.ts';
import type { AiRole } from '../c2pa/credentials.ts';
import { aiRoleOf, sourceTerm } from '../source-type.ts';
import { userComment, type Fields } from './fields.ts';
import { xmpValue } from './xmp.ts';

export interface Label {
  /** `ai` for generative AI. `source` for another origin than a camera, such as a drawing or a screenshot. */
  kind: 'ai' | 'source';
  generator?: string;
  aiRole?: AiRole;
  /** IPTC's term, such as `trainedAlgorithmicMedia`. */
  sourceType?: string;
  /** The field that holds the label. */
  field: string;
}

interface Mark {
  generator: string;
  /** Tested against a field's name. */
  field: RegExp;
  /** Each must match its text. */
  text: RegExp[];
}

/** Where generators write their settings. A converter moves them from a PNG's text into a comment. */
const SETTINGS = /^(parameters|comment|usercomment|imagedescription|description)$/i;
const SOFTWARE = /^(software|creatortool|aisystemused)$/i;

/** The first that fits names the generator, so forks come before what they imitate. */
const MARKS: Mark[] = [
  { generator: 'Fooocus', field: /^fooocus_scheme$/, text: [] },
  { generator: 'Fooocus', field: SETTINGS, text: [/"version":\s?"Fooocus|, Version: Fooocus/i] },
  { generator: 'Fooocus', field: SETTINGS, text: [/^\s*\{/, /"performance":/, /"base_model":/, /"sampler":/] },
  { generator: 'SwarmUI', field: SETTINGS, text: [/"sui_image_params":/] },
  { generator: 'InvokeAI', field: /^(invokeai(_metadata|_graph|_workflow)?|sd-metadata)$/, text: [/^\s*\{/] },
  { generator: 'InvokeAI', field: /^Dream$/, text: [/ -s ?\d+ /, / -S ?\d+/] },
  { generator: 'NovelAI', field: SOFTWARE, text: [/^NovelAI/] },
  { generator: 'NovelAI', field: SETTINGS, text: [/^\s*\{/, /\\?"uc\\?":/, /\\?"sampler\\?":/] },
  { generator: 'ComfyUI', field: /^(prompt|make|model|usercomment|comment)$/i, text: [/"class_type\\?":/] },
  { generator: 'ComfyUI', field: /^(workflow|make|model|imagedescription)$/i, text: [/"last_node_id":/] },
  { generator: 'Easy Diffusion', field: /^use_stable_diffusion_model$/, text: [] },
  { generator: 'Easy Diffusion', field: SETTINGS, text: [/"use_stable_diffusion_model":/] },
  { generator: 'Draw Things', field: SOFTWARE, text: [/^Draw Things$/] },
  { generator: 'Forge', field: SETTINGS, text: [/\bSteps: \d+, /, /, Version: f\d/] },
  { generator: 'SD.Next', field: SETTINGS, text: [/\bSteps: \d+, /, /, App: SD\.Next/] },
  { generator: 'AUTOMATIC1111', field: SETTINGS, text: [/\bSteps: \d+, /, /\b(Sampler: \w|CFG scale: \d)/i] },
  { generator: 'Midjourney', field: SETTINGS, text: [/\bJob ID: [\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}\s*$/] },
];

/** Programs that only generate. An editor that can also generate, such as Photoshop, says nothing by its name. */
const GENERATORS =
  /^(Midjourney|DALL[-· ]?E|Adobe Firefly|Stable Diffusion|ComfyUI|InvokeAI|Fooocus|Ideogram|Leonardo\.Ai|DiffusionBee|Mochi Diffusion|DreamStudio|NightCafe|Bing Image Creator|(?:Apple )?Image Playground)\b/i;
/** What Google, Meta and Apple write as the credit line. */
const AI_CREDIT = /^(?:(?:Made|Edited|Imagined) with (Google AI|Meta AI|AI)|(Apple Image Playground))$/;
/** The origins that are worth a label. A camera's own is an ordinary fact. */
const OTHER_SOURCES =
  /^(algorithmicMedia|dataDrivenMedia|digitalArt|digitalCreation|softwareImage|screenCapture|virtualRecording|composite)$/i;

export function readLabels(fields: Fields): Label[] {
  const texts = namedTexts(fields);
  const mark = markIn(texts);
  const declared = sourceLabel(fields, texts, mark?.generator);
  if (mark && declared?.kind === 'ai') return [declared];
  return [mark, declared].filter((label) => label !== undefined);
}

type NamedText = readonly [name: string, text: string];

function namedTexts(fields: Fields): NamedText[] {
  const { exif, iptc, xmp, text } = fields;
  const xmpNames = ['description', 'UserComment', 'parameters', 'CreatorTool', 'AISystemUsed', 'Credit', 'AIGC'];
  const all: (readonly [string, unknown])[] = [
    ...text,
    ['UserComment', userComment(fields)],
    ...['ImageDescription', 'Software', 'Make', 'Model'].map((name) => [name, exif[name]] as const),
    ...xmpNames.map((name) => [name, xmpValue(xmp, name)] as const),
    ['Credit', iptc.Credit],
    ['Description', iptc.Caption],
  ];
  return all.filter((entry): entry is NamedText => typeof entry[1] === 'string');
}

function markIn(texts: readonly NamedText[]): Label | undefined {
  const label = (field: string, generator?: string, aiRole: AiRole = 'made'): Label => ({
    kind: 'ai',
    generator,
    aiRole,
    field: clipText(field) ?? '',
  });
  for (const { generator, field, text: patterns } of MARKS) {
    const found = texts.find(([name, text]) => field.test(name) && patterns.every((pattern) => pattern.test(text)));
    if (found) return label(found[0], generator);
  }
  for (const [name, text] of texts) {
    if (SOFTWARE.test(name) && GENERATORS.test(text)) return label(name, clipText(text));
    const credit = name === 'Credit' && AI_CREDIT.exec(text);
    const maker = credit && credit[1] !== 'AI' ? (credit[1] ?? credit[2]) : undefined;
    if (credit) return label(name, maker, text.startsWith('Edited') ? 'changed' : 'made');
    // China's GB 45438-2025: 1 is generated, 2 and 3 are possibly so.
    if (/^(AIGC|UserComment)$/.test(name) && /"Label":\s?"?1\b/.test(text) && text.includes('"ContentProducer"')) {
      return label(name);
    }
  }
  return undefined;
}

function sourceLabel({ xmp }: Fields, texts: readonly NamedText[], marked?: string): Label | undefined {
  const type = xmpValue(xmp, 'DigitalSourceType') ?? xmpValue(xmp, 'DigitalSourceFileType');
  if (!type) return undefined;
  const common = { sourceType: clipText(sourceTerm(type)), field: 'DigitalSourceType' };
  const aiRole = aiRoleOf(type);
  if (!aiRole) return OTHER_SOURCES.test(sourceTerm(type)) ? { kind: 'source', ...common } : undefined;
  const system = clipText(texts.find(([name]) => name === 'AISystemUsed')?.[1]);
  return { kind: 'ai', generator: marked ?? system, aiRole, ...common };
}
