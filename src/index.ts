/** The metaseal library for Node: `seal` and `verify`, and the seven steps of the paper. */
export { MetasealError } from './errors.ts';
export { decodePattern, encodePattern } from './flows/steps.ts';
export { generateKeyPair } from './keys/key.ts';
export { privateKeyPem, publicKeyPem } from './keys/write.ts';
export { encodePng } from './node/codec.ts';
export { decodePicture, embed, extract, seal, sign, verify, verifySignature } from './node/library.ts';

export type { OutputFormat } from './files/codec.ts';
export type { SealResult, Strength } from './flows/seal.ts';
export type { SignatureCheck } from './flows/steps.ts';
export type { KeyPair } from './keys/key.ts';
export type { KeyInput, PictureInput, SealOptions, VerifyOptions, VerifyResult } from './node/library.ts';
export type { Pattern } from './pattern/qr.ts';
export type { Pixels } from './picture/pixels.ts';
export type { KnownSigner, Status } from './verdict/verdict.ts';
