#!/usr/bin/env node
/** The `metaseal` command: its subcommands, and how a failure becomes a message and an exit code. */
import { setFlagsFromString } from 'node:v8';
import { Command, CommanderError } from 'commander';
import { messageOf } from '../../errors.ts';
import { packageVersion } from '../package.ts';
import { proxiedFetch } from '../proxy.ts';
import { registerAnchorCommands } from './anchors.ts';
import { addCaptionCommands } from './caption.ts';
import { examples } from './help.ts';
import { registerKeygen } from './keygen.ts';
import { registerPublish } from './publish.ts';
import { registerSeal } from './seal.ts';
import { EXIT, printProblem, Stopped } from './terminal.ts';
import { registerTrustCommands } from './trust.ts';
import { registerVerify } from './verify.ts';

// By default V8 optimises much of the C2PA validator in a check that is over by then. The kernels pass this bar at once.
setFlagsFromString('--wasm-tiering-budget=20000000');
// Trust lists and the captioner are fetched by code that the extension shares.
globalThis.fetch = proxiedFetch;

const program = new Command('metaseal')
  .description('Seal a picture invisibly, and check who sealed it and whether it has changed.')
  .version(packageVersion())
  .exitOverride()
  .showHelpAfterError('Add --help for the options and an example.')
  .addHelpText(
    'after',
    examples(
      'metaseal keygen --out keys',
      'metaseal seal photo.jpg --key keys/private.pem --out sealed.jpg',
      'metaseal verify sealed.jpg --trust keys/public.pem',
    ),
  );

for (const register of [
  registerKeygen,
  registerSeal,
  registerVerify,
  registerPublish,
  registerTrustCommands,
  registerAnchorCommands,
  addCaptionCommands,
]) {
  register(program);
}

try {
  await program.parseAsync();
} catch (error) {
  // Work that is still in flight is of no use to anyone.
  if (error instanceof Stopped) process.exit(error.exitCode);
  if (!(error instanceof CommanderError)) printProblem('error', messageOf(error));
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? EXIT.success : EXIT.error;
}
