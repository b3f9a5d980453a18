/** What `metaseal verify` says about a file's Content Credentials, labels and metadata. */
import { credentialRows, factRows, labelLines, type Line, type Row } from '../../pipeline/credentials/rows.ts';
import {
  aiClaimOf,
  describeCredentials,
  describeLead,
  describeState,
  english,
  generatorOf,
  type Lead,
} from '../../pipeline/credentials/wording.ts';
import type { Examination } from '../../pipeline/verdict/finding.ts';
import type { Verdict } from '../../pipeline/verdict/verdict.ts';
import { describeVerdict } from '../../pipeline/verdict/wording.ts';
import { quoteText } from '../../text/display.ts';
import type { Layout } from './records.ts';

interface Examined {
  examination: Examination;
  verdict: Verdict;
}

const PLAIN_HOST = /^\w[\w.-]*(:\d+)?$/;
const NAME_WIDTH = 'Calls itself  '.length;

export function leadOf({ verdict, examination }: Examined): Lead {
  return describeLead(describeVerdict(verdict), verdict, examination);
}

export const CREDENTIAL_COLUMNS: Layout<Examined>['columns'] = {
  credentials: ({ examination }) => examination.credentials?.state,
  issuer: ({ examination }) => examination.credentials?.issuer,
  ai: ({ examination }) => aiClaimOf(examination),
  generator: ({ examination }) => generatorOf(examination),
};

/** For a picture's one line among many. The seal's own manifest is already there as its proof. */
export function briefClaims({ credentials, labels }: Examination): string[] {
  const ai = aiClaimOf({ credentials, labels });
  const foreign = credentials && credentials.seal !== 'own';
  const issuer = credentials?.state === 'trusted' && credentials.issuer ? `, by ${quoteText(credentials.issuer)}` : '';
  return [
    ...(foreign ? [`credentials: ${describeState(credentials).toLowerCase()}${issuer}`] : []),
    ...(ai ? [ai === 'signed' ? 'AI, signed' : 'AI, unsigned label'] : []),
  ];
}

export function claimDetails(examined: Examined): string[] {
  const { credentials, labels, metadata, finding } = examined.examination;
  const lines: string[] = [];
  if (credentials) {
    const { label, explanation } = describeCredentials(credentials, english, finding);
    const said = leadOf(examined).subject === 'credentials';
    lines.push(`  Content Credentials: ${label}${said ? '' : `. ${explanation}`}`);
    lines.push(...credentialRows(credentials).flatMap(rowText));
    const host = credentials.state === 'remote' && !credentials.reason ? new URL(credentials.url ?? '').host : '';
    // A host may hold characters that a shell would act on, and this line is made to be pasted.
    if (PLAIN_HOST.test(host)) {
      lines.push(`    To fetch them, and so tell that host which picture this is: --fetch-credentials ${host}`);
    }
  }
  if (labels) lines.push('  Labels, unsigned', ...labelLines(labels).flatMap((line) => lineText(line, '    ')));
  if (metadata) lines.push('  Metadata, unsigned', ...factRows(metadata).flatMap(rowText));
  return lines;
}

function rowText({ name, lines }: Row): string[] {
  const [first, ...rest] = lines.flatMap((line) => lineText(line, ''));
  return [name.padEnd(NAME_WIDTH) + first, ...rest.map((text) => ' '.repeat(NAME_WIDTH) + text)].map(
    (text) => `    ${text}`,
  );
}

function lineText({ phrases, under = [] }: Line, indent: string): string[] {
  const text = phrases.map((phrase) => (typeof phrase === 'string' ? phrase : quoteText(phrase.quoted))).join(', ');
  return [indent + text, ...under.flatMap((line) => lineText(line, `${indent}  `))];
}
