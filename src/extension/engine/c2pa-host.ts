/** The page starts the validator's worker for the engine's: on a busy machine, Firefox can hang in a nested `new Worker`. */
import type { Reply } from '../../provenance/c2pa/library.ts';

/** What the engine's worker sends to ask for a validator. */
export interface ValidatorPorts {
  /** Goes to the validator, so that files do not pass through the page. */
  tasks: MessagePort;
  /** Stays with the page, which reports a crash on it. Any message stops the validator. */
  control: MessagePort;
}

export function hostValidators(engine: Worker): void {
  engine.addEventListener('message', ({ data }: MessageEvent<ValidatorPorts | object>) => {
    if (!('tasks' in data)) return;
    const { tasks, control } = data;
    const validator = new Worker(new URL('./c2pa-worker.ts', import.meta.url), { type: 'module' });
    const stop = (): void => {
      validator.terminate();
      control.close();
      engine.removeEventListener('stopped', stop);
    };
    control.onmessage = stop;
    engine.addEventListener('stopped', stop);
    validator.addEventListener('error', (event) => {
      event.preventDefault();
      control.postMessage({ fault: event.message || 'its worker crashed' } satisfies Reply);
    });
    validator.postMessage(null, [tasks]);
  });
}
