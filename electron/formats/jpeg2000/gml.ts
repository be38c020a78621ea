import { isGeographic } from '../../../shared/crs/crs.ts';
import { parseCrs } from '../../../shared/crs/parse.ts';
import type { Georeference } from '../../datasets/georeference.ts';

const numbersIn = (text: string): number[] =>
  text
    .trim()
    .split(/[\s,]+/)
    .map(Number);

/** The rectified grid of a GMLJP2 box. Its origin is the centre of the first pixel. */
export function georeferenceInGml(xml: string): Georeference {
  const grid = /<(?:\w+:)?RectifiedGrid[\s>][^]*?<\/(?:\w+:)?RectifiedGrid>/.exec(xml)?.[0] ?? '';
  const origin = /<(?:\w+:)?(?:pos|coordinates)(?:\s[^>]*)?>([^<]+)/.exec(grid)?.[1];
  const steps = [...grid.matchAll(/<(?:\w+:)?offsetVector(?:\s[^>]*)?>([^<]+)/g)].map(([, text]) => numbersIn(text));
  if (!origin || steps.length < 2) return {};
  const [, name = '', code] =
    /srsName="([^"]*EPSG[^"]*?(\d+))"/i.exec(grid) ?? /srsName="([^"]*EPSG[^"]*?(\d+))"/i.exec(xml) ?? [];
  const crs = (): ReturnType<typeof parseCrs> | undefined => (code ? parseCrs(`EPSG:${code}`) : undefined);
  // A URN or a URL stands for EPSG's order of axes. Where that is northing first, a row runs along the second.
  const runsAlongSecond = Math.abs(steps[0][1]) > Math.abs(steps[0][0]);
  const isSwapped = /^(urn|http)/i.test(name) && (runsAlongSecond || isGeographic(crs()!));
  const [[x, y], [a, d], [b, e]] = [numbersIn(origin), ...steps].map(([first, second]) =>
    isSwapped ? [second, first] : [first, second],
  );
  return { crs, transform: [a, b, x - (a + b) / 2, d, e, y - (d + e) / 2] };
}
