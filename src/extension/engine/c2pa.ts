/** The C2PA library in the browser, as the engine's worker sees it. */
import { createC2paLibrary, type C2paLibrary, type Reply } from '../../provenance/c2pa/library.ts';
import type { ValidatorPorts } from './c2pa-host.ts';

export const browserC2pa: C2paLibrary = createC2paLibrary({
  start(onReply) {
    const [tasks, control] = [new MessageChannel(), new MessageChannel()];
    for (const { port1 } of [tasks, control]) port1.onmessage = ({ data }: MessageEvent<Reply>) => onReply(data);
    const ports: ValidatorPorts = { tasks: tasks.port2, control: control.port2 };
    postMessage(ports, { transfer: [ports.tasks, ports.control] });
    return {
      send: (request) => tasks.port1.postMessage(request),
      stop() {
        tasks.port1.close();
        control.port1.postMessage('stop');
      },
    };
  },
  readWasm: async () => new Uint8Array(await (await fetch('/c2pa/c2pa_bg.wasm')).arrayBuffer()),
  readList: async (name) => (await fetch(`/c2pa-lists/${name}`)).text(),
});
