/** A line of progress at the foot of a terminal. Elsewhere it prints nothing. */

export interface Progress {
  /** Takes the line away, so that a result can be printed in its place. */
  hide(): void;
  show(done: number): void;
}

/** `countInputs` runs beside the work, and only on a terminal. It gives nothing if the total cannot be known. */
export function startProgress(countInputs: () => Promise<number | undefined>): Progress {
  const { stderr } = process;
  if (!stderr.isTTY || process.env.TERM === 'dumb') return { hide: () => undefined, show: () => undefined };
  const started = performance.now();
  let total: number | undefined;
  countInputs().then(
    (count) => (total = count),
    () => undefined,
  );

  const hide = (): void => void stderr.write('\r\x1b[K');
  const show = (done: number): void => {
    const rate = (1000 * done) / (performance.now() - started);
    const parts = [total ? `${done} of ${total} done` : `${done} done`];
    if (done > 0) parts.push(`${rate.toFixed(1)} a second`);
    if (done > 0 && total) parts.push(`${duration((total - done) / rate)} left`);
    hide();
    stderr.write(parts.join(', ').slice(0, (stderr.columns || Infinity) - 1));
  };
  show(0);
  return { hide, show };
}

function duration(seconds: number): string {
  return seconds < 120 ? `${Math.ceil(seconds)} s` : `${Math.round(seconds / 60)} min`;
}
