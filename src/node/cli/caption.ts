/** `metaseal captioner`: gets, shows, tries and removes the model that captions pictures. */
import { Option, type Command } from 'commander';
import { DEFAULT_MODEL, DEFAULT_MODEL_BYTES, PAPER_MODEL, SENTENCE_MODEL } from '../../captioner/catalogue.ts';
import { formatMegabytes, planDownload, planFromHub, type Plan } from '../../captioner/plan.ts';
import { messageOf, MetasealError } from '../../errors.ts';
import { displayText, quoteText, safeJson } from '../../text/display.ts';
import { captionerFolder } from '../caption-store.ts';
import { localSource, nodeCaptioner } from '../captioner.ts';
import { NO_CAPTIONER_HINT } from './caption-report.ts';
import { readPicture } from './download.ts';
import { examples } from './help.ts';
import { EXIT, printProblem, stopOnSignals, stopSignal } from './terminal.ts';

interface DownloadFlags {
  model?: string;
  mirror?: string;
  folder?: string;
  dryRun?: boolean;
}

const NO_SENTENCE_MODEL = `It compares captions by their words. A download from the hub adds ${SENTENCE_MODEL.name}, which does better.`;

export function addCaptionCommands(program: Command): void {
  const group = program
    .command('captioner')
    .description('manage the optional model that captions pictures on this device')
    .addHelpText('after', examples('metaseal captioner download', 'metaseal captioner describe photo.jpg'));
  group
    .command('download')
    .description(`get the captioner (about ${formatMegabytes(DEFAULT_MODEL_BYTES)}) for offline use`)
    .option('--model <name>', `another model than ${DEFAULT_MODEL}, such as the paper's ${PAPER_MODEL}`)
    .option('--mirror <url>', 'a server with the layout of the Hugging Face hub')
    .addOption(new Option('--folder <dir>', 'copy the model from a local folder').conflicts(['model', 'mirror']))
    .option('--dry-run', 'state the size and stop')
    .addHelpText('after', examples('metaseal captioner download', 'metaseal captioner download --folder ./vit-gpt2'))
    .action((flags: DownloadFlags) =>
      stopOnSignals(() => download(flags)).catch((error: unknown) => {
        throw stopSignal.aborted ? stopSignal.reason : error;
      }),
    );
  group
    .command('status')
    .description('show which captioner is installed')
    .option('--json', 'print one JSON object')
    .addHelpText('after', examples('metaseal captioner status'))
    .action(status);
  group
    .command('describe')
    .description('print the caption that sealing would sign')
    .argument('<file...>', 'pictures')
    .addHelpText('after', examples('metaseal captioner describe photo.jpg'))
    .action(describe);
  group
    .command('remove')
    .description('delete the captioner and any unfinished download')
    .addHelpText('after', examples('metaseal captioner remove'))
    .action(remove);
}

async function download({ model, mirror, folder, dryRun }: DownloadFlags): Promise<void> {
  const plan = await (folder === undefined
    ? planFromHub(model, mirror, stopSignal)
    : planDownload(localSource(folder), stopSignal));
  const { source, files } = plan;
  const size = plan.bytes === undefined ? 'size not stated by the server' : formatMegabytes(plan.bytes);
  console.log(displayText(`${source.model} from ${source.origin}: ${size}.`));
  const unchecked = files.filter(({ hash }) => !hash).map(({ path }) => path);
  if (folder === undefined && unchecked.length > 0) {
    printProblem('warning', `This server states no hash for ${unchecked.join(', ')}. Use it only if you trust it.`);
  }
  if (dryRun) return;
  console.log('Ctrl-C cancels, and the same command goes on from there.');
  const progress = showProgress(plan);
  await nodeCaptioner()
    .install(plan, {
      signal: stopSignal,
      onProgress: progress.update,
      onTest: () => {
        progress.end();
        console.error('Trying the model...');
      },
    })
    .finally(progress.end);
  console.log(`The captioner is ready, and works offline. It is kept in ${displayText(captionerFolder())}.`);
}

/** On a terminal, one line that is redrawn. In a log, a line for each tenth. */
function showProgress({ bytes }: Plan): { update: (loaded: number) => void; end: () => void } {
  const { isTTY } = process.stderr;
  const step = (bytes ?? DEFAULT_MODEL_BYTES) / (isTTY ? 200 : 10);
  let shown = 0;
  return {
    update(loaded) {
      const reached = loaded === bytes ? Infinity : Math.floor(loaded / step);
      if (reached <= shown) return;
      shown = reached;
      const share = bytes ? ` of ${formatMegabytes(bytes)} (${Math.floor((100 * loaded) / bytes)}%)` : '';
      const line = formatMegabytes(loaded) + share;
      process.stderr.write(isTTY ? `\r${line}\x1b[K` : `${line}\n`);
    },
    end() {
      if (isTTY && shown > 0) process.stderr.write('\n');
      shown = 0;
    },
  };
}

async function status({ json }: { json?: boolean }): Promise<void> {
  const { installed, partialBytes } = await nodeCaptioner().status();
  const folder = captionerFolder();
  if (json) return console.log(safeJson({ installed: Boolean(installed), ...installed, partialBytes, folder }));
  if (!installed) console.log(NO_CAPTIONER_HINT);
  else {
    const { model, origin, bytes } = installed;
    console.log(displayText(`${model} from ${origin}: ${formatMegabytes(bytes)} in ${folder}.`));
    if (installed.comparesBy === 'vocabulary') console.log(NO_SENTENCE_MODEL);
  }
  if (partialBytes > 0) console.log(`An unfinished download holds ${formatMegabytes(partialBytes)}.`);
}

async function describe(files: string[]): Promise<void> {
  const captioner = nodeCaptioner();
  if (!(await captioner.installed())) throw new MetasealError('no-captioner', NO_CAPTIONER_HINT);
  const { nodeCodec } = await import('../codec.ts');
  for (const file of files) {
    stopSignal.throwIfAborted();
    try {
      const { pixels } = await nodeCodec.decode(await readPicture(file));
      console.log(`${displayText(file)}: ${quoteText((await captioner.describe(pixels)) ?? '')}`);
    } catch (error) {
      printProblem('error', `${file}: ${messageOf(error)}`);
      process.exitCode = EXIT.error;
    }
  }
}

async function remove(): Promise<void> {
  const captioner = nodeCaptioner();
  const { installed, partialBytes } = await captioner.status();
  await captioner.remove();
  const freed = (installed?.bytes ?? 0) + partialBytes;
  console.log(freed > 0 ? `Removed the captioner: ${formatMegabytes(freed)} freed.` : 'No captioner is installed.');
}
