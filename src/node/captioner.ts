/** The captioner for Node: files in the cache folder, and the model in a child process. */
import { fork } from 'node:child_process';
import { openAsBlob } from 'node:fs';
import { stat } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { createCaptioner, type Captioner } from '../captioner/captioner.ts';
import { folderSource, type ModelSource } from '../captioner/source.ts';
import type { Reply, StartThread } from '../captioner/thread.ts';
import { captionerFolder, folderStore, ignoreAbsence } from './caption-store.ts';

/** The build writes it beside the bundle that holds this module. */
const PROCESS_SCRIPT = fileURLToPath(new URL('caption-process.js', import.meta.url));

/** Nothing is started until the first picture is described, and nothing keeps Node running afterwards. */
export function nodeCaptioner(folder: string = captionerFolder(), script: string = PROCESS_SCRIPT): Captioner {
  const start: StartThread = (onReply) => {
    const child = fork(script, [folder], {
      serialization: 'advanced',
      execArgv: [],
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    });
    child.on('message', (reply: Reply) => onReply(reply));
    child.on('error', (error) => onReply({ error: error.message }));
    child.on('exit', (code, signal) => onReply({ error: `its process ended with ${signal ?? `code ${code}`}` }));
    child.unref();
    child.channel?.unref();
    return { post: (job) => child.send(job), stop: () => child.kill('SIGKILL') };
  };
  return createCaptioner({ store: folderStore(folder), start, cpu: 'cpu' });
}

/** A model in a folder with the hub's layout: `config.json` at the top, and the networks in `onnx/`. */
export function localSource(path: string): ModelSource {
  const folder = resolve(path);
  return folderSource(basename(folder), folder, async (file) => {
    const stats = await stat(join(folder, file)).catch(ignoreAbsence);
    return stats?.isFile() ? { blob: await openAsBlob(join(folder, file)), modified: stats.mtimeMs } : undefined;
  });
}
