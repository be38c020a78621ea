import type { Form, Visit } from './scatter.ts';

const WHOLE = /^(MULTI)?(POINT|LINESTRING|POLYGON|GEOMETRYCOLLECTION|TRIANGLE|TIN|POLYHEDRALSURFACE)[ ZM]*\(.*\)$/s;

/**
 * Visits the x and y of well-known text, with or without heights and measures. False for text that is no geometry, is
 * cut short, or has curves, of which some parts may have been visited.
 */
export function visitWkt(text: string, visit: Visit): boolean {
  const wkt = text.toUpperCase();
  if (!WHOLE.test(wkt) || /CURVE|CIRCULAR/.test(wkt)) return false;
  let form: Form = 'line';
  let depth = 0;
  for (const [token, numbers] of wkt.matchAll(/\(([^()A-DF-Z]*)\)|POINT|STRING|POLY|TRIANGLE|TIN|[()]/g)) {
    if (numbers !== undefined) {
      const xy: number[] = [];
      for (const position of numbers.split(',')) {
        const [x, y] = position.trim().split(/\s+/, 2).map(Number);
        if (!Number.isFinite(x + y)) return false;
        xy.push(x, y);
      }
      visit(xy, form);
    } else if (token.length === 1) depth += token === '(' ? 1 : -1;
    else form = token === 'POINT' ? 'points' : token === 'STRING' ? 'line' : 'ring';
  }
  return depth === 0;
}
