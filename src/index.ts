/** The metaseal library for Node: `seal` and `verify`, and the seven steps of the paper. */
export { MetasealError } from './errors.ts';
export { encodePng } from './node/codec.ts';
export { decodePicture, embed, extract, seal, sign, verify, verifySignature } from './node/library.ts';
export { decodePattern, encodePattern } from './pipeline/steps.ts';
export { generateKeyPair } from './trust/keys/key.ts';
export { privateKeyPem, publicKeyPem } from './trust/keys/write.ts';
export type { Proof } from './compare/content-match.ts';
export type { OutputFormat } from './image/files/codec.ts';
export type { Pixels } from './image/pixels.ts';
export type { KeyInput, PictureInput, SealOptions, VerifyOptions, VerifyResult } from './node/library.ts';
export type { SealResult, Strength } from './pipeline/seal.ts';
export type { SignatureCheck } from './pipeline/steps.ts';
export type { Status } from './pipeline/verdict/verdict.ts';
export type { KeyPair } from './trust/keys/key.ts';
export type { KnownSigner } from './trust/known-signer.ts';
export type { Pattern } from './watermark/code/qr.ts';
