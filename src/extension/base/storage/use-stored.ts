/** Shows stored data in a component, and follows its changes. */
import { useEffect, useState } from 'preact/hooks';
import { messageOf } from '../../../errors.ts';

/** Neither member is set until the first read ends. `read` and `watch` must keep their identity. */
export function useStored<Value>(
  read: () => Promise<Value>,
  watch: (listener: () => void) => () => void,
): { value?: Value; error?: string } {
  const [stored, setStored] = useState<{ value?: Value; error?: string }>({});
  useEffect(() => {
    let latest = 0;
    const load = async (): Promise<void> => {
      const turn = ++latest;
      const next = await read().then(
        (value) => ({ value }),
        (error: unknown) => ({ error: messageOf(error) }),
      );
      if (turn === latest) setStored(next);
    };
    void load();
    return watch(() => void load());
  }, [read, watch]);
  return stored;
}
