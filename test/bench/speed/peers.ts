/** Other ways of reading a watermark, each on one thread. */
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from '../../../src/node/package.ts';
import { feedFile } from './pictures.ts';
import { costOf, type Sample } from './samples.ts';

/** Runs a script twice in one process, and prints the seconds of the second time, when its imports are loaded. */
const TIME_WARM = `
import runpy, sys, time
sys.argv = sys.argv[1:]
for _ in range(2):
    wall, used = time.perf_counter(), time.process_time()
    runpy.run_path(sys.argv[0], run_name="__main__")
print(time.perf_counter() - wall, time.process_time() - used)
`;

export async function measurePeers(python: string, [photo]: string[], work: string): Promise<Sample[]> {
  const file = join(work, 'peer.jpg');
  writeFileSync(file, await feedFile(photo));
  return ['dwtDctSvd', 'rivaGan'].map((by) => {
    const args = [
      '-c',
      TIME_WARM,
      packagePath('models/training/peers/watermark.py'),
      by,
      'extract',
      '01'.repeat(16),
      file,
    ];
    const seconds = execFileSync(python, args, { encoding: 'utf8' }).trim().split('\n').at(-1)!.split(' ');
    const [wall, processor] = seconds.map((value) => 1000 * Number(value));
    return { task: 'read 32 bits from a 1080 px JPEG', by, wall, processor };
  });
}

/** The paper's 16 blocks with random weights, on onnxruntime-web. */
export async function measurePaper(model: string): Promise<Sample[]> {
  const ort = await import('onnxruntime-web');
  ort.env.wasm.numThreads = 1;
  const session = await ort.InferenceSession.create(readFileSync(model), { executionProviders: ['wasm'] });
  const extract = (side: number) => {
    const values = Float32Array.from({ length: 3 * side * side }, (_, at) => (at % 251) / 251);
    return session.run({ picture: new ort.Tensor('float32', values, [1, 3, side, side]) });
  };
  await extract(128);
  const { wall, processor } = await costOf(() => extract(512));
  return [{ task: 'extract from 512x512 pixels', by: "the paper's network", wall, processor }];
}
