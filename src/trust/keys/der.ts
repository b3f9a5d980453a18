/** Typed access to DER elements. Whatever has another shape than asked for is a damaged key. */
import * as asn1 from 'asn1js';
import { damagedKey } from './refusals.ts';

export type Element = asn1.AsnType;

const CONTEXT_CLASS = 3;

/** The members of the sequence that makes up `der`. */
export function readSequence(der: Uint8Array): Element[] {
  let parsed;
  try {
    parsed = asn1.fromBER(new Uint8Array(der), { parseEmbedded: false, requireFullInput: true, maxDepth: 12 });
  } catch {
    throw malformed();
  }
  if (parsed.offset === -1) throw malformed();
  return members(parsed.result);
}

export function members(element: Element | undefined): Element[] {
  if (!(element instanceof asn1.Sequence)) throw malformed();
  return element.valueBlock.value;
}

export function objectId(element: Element | undefined): string {
  if (!(element instanceof asn1.ObjectIdentifier)) throw malformed();
  return element.getValue();
}

export function bytes(element: Element | undefined): Uint8Array {
  if (!(element instanceof asn1.OctetString || element instanceof asn1.BitString)) throw malformed();
  return element.valueBlock.valueHexView;
}

export function integer(element: Element | undefined): bigint {
  if (!(element instanceof asn1.Integer) || element.valueBlock.valueHexView.length === 0) throw malformed();
  return element.toBigInt();
}

/** The content of the optional member tagged `[tag]`. */
export function tagged(elements: Element[], tag: number): Element | undefined {
  const found = elements.find(({ idBlock }) => idBlock.tagClass === CONTEXT_CLASS && idBlock.tagNumber === tag);
  return found instanceof asn1.Constructed ? found.valueBlock.value[0] : undefined;
}

export function sequence(...value: Element[]): asn1.Sequence {
  return new asn1.Sequence({ value });
}

export function algorithm(id: string, parameters: Element): asn1.Sequence {
  return sequence(new asn1.ObjectIdentifier({ value: id }), parameters);
}

export function octets(value: Uint8Array): asn1.OctetString {
  return new asn1.OctetString({ valueHex: new Uint8Array(value) });
}

export function encode(element: Element): Uint8Array {
  return new Uint8Array(element.toBER());
}

function malformed(): Error {
  return damagedKey('its content is cut off or is not a key');
}
