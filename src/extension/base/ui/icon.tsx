/** Line icons on a 24-unit grid. They decorate words and are hidden from screen readers. */
import type { JSX } from 'preact';
import type { Tone } from '../../../pipeline/verdict/wording.ts';

const RING = 'M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18z';

/** Each tone has its own outline, so that none relies on colour. */
const PATHS = {
  good: `${RING}M8 12.3l2.8 2.8 5.2-5.6`,
  caution: 'M12 2.5l9.5 9.5-9.5 9.5L2.5 12zM9.8 10a2.2 2.2 0 1 1 3.3 1.9c-.7.4-1.1.8-1.1 1.5M12 16.2v.1',
  bad: 'M12 3.5L22 20H2zM12 10v4.5M12 17.2v.1',
  neutral: `${RING}M8.5 12h7`,
  info: `${RING}M12 11v5M12 8v.1`,
  copy: 'M9 9h11v11H9zM5 15H4V4h11v1',
  seal: 'M6 11h12v9H6zM8.5 11V8a3.5 3.5 0 0 1 7 0v3',
  history: `${RING}M12 7.5V12l3 2`,
  options: 'M4 7h9m4 0h3M4 17h3m4 0h9M15 4.5v5M9 14.5v5',
  picture: 'M4 5h16v14H4zM4 16l5-5 4 4 2-2 5 5M15.5 9v.1',
  audit: 'M4 5h4v4H4zM4 15h4v4H4zM12 7h8M12 17h8',
  area: 'M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5',
  download: 'M12 4v11M7.5 11l4.5 4.5 4.5-4.5M5 20h14',
} satisfies Record<Tone, string> & Record<string, string>;

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }): JSX.Element {
  return (
    <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
