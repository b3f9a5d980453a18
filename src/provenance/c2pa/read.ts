/** Finds a file's Content Credentials and has the library validate them. It never throws over a bad manifest. */
import { messageOf } from '../../errors.ts';
import type { Container } from '../../image/files/containers/container.ts';
import { MIME_TYPES } from '../../image/files/format.ts';
import { clipText } from '../../text/clip.ts';
import { xmpValue } from '../labels/xmp.ts';
import { NO_ANCHORS, trustSettings, type AnchorChoice } from './anchors.ts';
import { manifestBytes } from './blocks.ts';
import type { Credentials, CredentialsProblem } from './credentials.ts';
import { downloadWithin } from './download.ts';
import { offlineSettings, Refusal, type C2paLibrary } from './library.ts';
import { parseReport, type Report } from './report.ts';
import { summarise } from './summary.ts';

/** Each is over twenty times what the largest of 13 samples from editors, generators and test suites has. */
const LIMITS = { bytes: 20_000_000, manifests: 100, boxes: 3000 };
const MAX_ADDRESS_LENGTH = 2000;
/** How the description of any JUMBF box begins, and that of a standard or an update manifest. */
const BOX = /jumd(c2[mu][am])?/g;

export interface ReadOptions {
  /** Called only for a file that has a manifest. By default, the shipped lists alone. */
  anchors?: () => Promise<AnchorChoice>;
  /** The hosts from which the user asks for a remote manifest to be fetched. */
  fetchFrom?: readonly string[];
}

export interface ReadCredentials {
  credentials: Credentials;
  /** Absent unless a manifest was validated. */
  report?: Report;
}

export async function readCredentials(
  library: C2paLibrary,
  file: Uint8Array,
  container: Container,
  { anchors = async () => NO_ANCHORS, fetchFrom = [] }: ReadOptions = {},
): Promise<ReadCredentials | undefined> {
  const url = container.contentCredentials ? undefined : remoteAddress(container);
  if (!container.contentCredentials && !url) return undefined;

  let remote: Uint8Array | undefined;
  if (url) {
    const named: Credentials = { state: 'remote', ai: false, codes: [], url: url.href };
    if (!fetchFrom.some((host) => host.toLowerCase() === url.host)) return { credentials: named };
    try {
      remote = await downloadWithin(url.href, LIMITS.bytes);
    } catch (error) {
      return { credentials: { ...named, reason: clipText(messageOf(error)) } };
    }
  }

  const unread = (problem: CredentialsProblem, reason: string): ReadCredentials => ({
    credentials: { state: 'invalid', ai: false, codes: [], problem, reason: clipText(reason), url: url?.href },
  });
  const excess = excessOf(remote ?? manifestBytes(file));
  if (excess) return unread('too-large', excess);
  try {
    const trust = await trustSettings(await anchors(), library.readList);
    const settings = offlineSettings({ trust, verify: { remote_manifest_fetch: remote !== undefined } });
    const report = parseReport(await library.read({ type: MIME_TYPES[container.format], file, settings, remote }));
    return { credentials: { ...summarise(report), url: url?.href }, report };
  } catch (error) {
    const refused = error instanceof Refusal;
    if (refused && !remote && error.message.includes('JumbfNotFound')) return undefined;
    return unread('unreadable', refused ? error.message.replace(/^C2pa\((.*)\)$/s, '$1') : messageOf(error));
  }
}

function remoteAddress({ metadata }: Container): URL | undefined {
  const address = xmpValue(metadata.xmp, 'provenance') ?? '';
  const usable = /^https?:\/\//i.test(address) && address.length <= MAX_ADDRESS_LENGTH && URL.canParse(address);
  return usable ? new URL(address) : undefined;
}

function excessOf(store: Uint8Array): string | undefined {
  if (store.length > LIMITS.bytes) return `over ${LIMITS.bytes / 1e6} MB`;
  let [boxes, manifests] = [0, 0];
  for (const [, manifest] of new TextDecoder('latin1').decode(store).matchAll(BOX)) {
    if (++boxes > LIMITS.boxes) return `over ${LIMITS.boxes} parts`;
    if (manifest && ++manifests > LIMITS.manifests) return `over ${LIMITS.manifests} manifests`;
  }
  return undefined;
}
