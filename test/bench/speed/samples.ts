/** What the speed benchmark records, and the tables that it makes of it. */
import { median, table } from '../tables.ts';

/** Times in ms. The processor's counts every thread, and is little moved by what else the machine does. */
export interface Cost {
  wall: number;
  processor: number;
  /** Resident memory in MB. */
  peak?: number;
}

export interface Sample extends Cost {
  task: string;
  /** `released`, `current`, `sharp` or a peer. */
  by: string;
  status?: string;
}

export async function costOf<Result>(work: () => Promise<Result>): Promise<Cost & { result: Result }> {
  const [start, used] = [performance.now(), process.cpuUsage()];
  const result = await work();
  const { user, system } = process.cpuUsage(used);
  return { wall: performance.now() - start, processor: (user + system) / 1000, result };
}

const shown = (value: number) => (Number.isNaN(value) ? '' : value.toFixed(value < 20 ? 1 : 0));

export function report(samples: Sample[]): string {
  const of = (task: string, by: string) => samples.filter((sample) => sample.task === task && sample.by === by);
  const middle = (task: string, by: string, figure: keyof Cost) =>
    median(of(task, by).flatMap((sample) => sample[figure] ?? [])) ?? NaN;
  const both = (value: (by: string) => string) => ['released', 'current'].map(value).join(' → ').replace(/^ → $/, '');
  const tasks = [...new Set(samples.filter(({ by }) => by === 'current').map(({ task }) => task))];
  const rows = tasks.map((task) => [
    task,
    ...(['processor', 'wall'] as const).flatMap((figure) => [
      both((by) => shown(middle(task, by, figure))),
      (middle(task, 'released', figure) / middle(task, 'current', figure)).toFixed(2).replace('NaN', ''),
    ]),
    both((by) => shown(middle(task, by, 'processor') / middle(task, 'sharp', 'processor'))),
    both((by) => shown(middle(task, by, 'peak'))),
    both((by) => [...new Set(of(task, by).flatMap(({ status }) => status ?? []))].join(', ')),
  ]);
  const head = ['task', 'processor ms', 'times faster', 'wall ms', 'times faster', 'decodings', 'peak MB', 'statuses'];
  const others = new Map(
    samples
      .filter(({ by }) => by !== 'released' && by !== 'current')
      .map(({ task, by }) => [`${by}: ${task}`, [task, by]]),
  );
  const beside = [...others].map(([name, [task, by]]) => [name, shown(middle(task, by, 'processor'))]);
  return `Medians, released → current.\n\n${table(head, rows)}\n\n${table(['beside them', 'processor ms'], beside)}`;
}
