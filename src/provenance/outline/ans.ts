/** Entropy coding with asymmetric numeral systems (Duda, 2013), on one big integer. */
import { bytesToNumberBE, numberToVarBytesBE } from '@noble/curves/utils.js';

/** Gives the next symbol, an index into `frequencies`, which are whole numbers above 0. */
export type SymbolCoder = (frequencies: number[]) => number;

export interface CodedSymbol {
  frequencies: number[];
  symbol: number;
}

function sum(values: number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function encodeSymbols(symbols: CodedSymbol[]): Uint8Array {
  const state = symbols.reduceRight((before, { frequencies, symbol }) => {
    const frequency = BigInt(frequencies[symbol]);
    return (
      (before / frequency) * BigInt(sum(frequencies)) + BigInt(sum(frequencies.slice(0, symbol))) + (before % frequency)
    );
  }, 0n);
  return numberToVarBytesBE(state);
}

/** Any bytes decode to some symbols. */
export function symbolDecoder(bytes: Uint8Array): SymbolCoder {
  let state = bytes.length > 0 ? bytesToNumberBE(bytes) : 0n;
  return (frequencies) => {
    const total = BigInt(sum(frequencies));
    let [slot, symbol] = [Number(state % total), 0];
    while (slot >= frequencies[symbol]) slot -= frequencies[symbol++];
    state = (state / total) * BigInt(frequencies[symbol]) + BigInt(slot);
    return symbol;
  };
}
