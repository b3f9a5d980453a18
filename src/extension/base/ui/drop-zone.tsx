/** Takes files that are chosen, or dropped or pasted anywhere on the page. */
import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { t } from './i18n.ts';
import { Icon } from './icon.tsx';

interface Props {
  label: string;
  multiple?: boolean;
  /** `target` is what the files were dropped on. */
  onFiles: (files: File[], target?: Element) => void;
}

export function DropZone({ label, multiple = false, onFiles }: Props): JSX.Element {
  const input = useRef<HTMLInputElement>(null);
  const [dragging, setDragging] = useState(false);

  const take = (files: FileList | null | undefined, target?: Element): void => {
    if (files?.length) onFiles([...files].slice(0, multiple ? undefined : 1), target);
  };

  useEffect(() => {
    const stop = new AbortController();
    const onDrag = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      setDragging(event.type === 'dragover');
      if (event.type === 'drop')
        take(event.dataTransfer.files, event.target instanceof Element ? event.target : undefined);
    };
    for (const type of ['dragover', 'dragleave', 'drop'] as const) addEventListener(type, onDrag, stop);
    addEventListener('paste', (event) => take(event.clipboardData?.files), stop);
    return () => stop.abort();
  }, [onFiles, multiple]);

  return (
    <div class="drop-zone" data-dragging={dragging || undefined}>
      <span class="muted">{label}</span>
      <button type="button" onClick={() => input.current?.click()}>
        <Icon name="picture" />
        {t(multiple ? 'ui_choose_files' : 'ui_choose_file')}
      </button>
      <input
        ref={input}
        type="file"
        accept="image/*"
        multiple={multiple}
        hidden
        onChange={({ currentTarget }) => {
          take(currentTarget.files);
          currentTarget.value = '';
        }}
      />
    </div>
  );
}
