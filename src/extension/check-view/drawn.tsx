/** Shows a small picture from a finding, such as a QR's modules or a signed thumbnail. */
import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Thumbnail } from '../../compare/content-match.ts';
import type { Pixels } from '../../image/pixels.ts';
import { pngDataUrl } from '../base/codec/png-url.ts';

interface Props {
  source: Thumbnail;
  draw: (source: Thumbnail) => Pixels;
  alt: string;
  title?: string;
}

export function Drawn({ source, draw, alt, title }: Props): JSX.Element {
  const [url, setUrl] = useState<string>();
  useEffect(() => void pngDataUrl(draw(source)).then(setUrl), [source.data]);
  return <img src={url} alt={alt} title={title} />;
}
