import { LIMITS, tooDeep } from '../../../shared/limits.ts';
import { InputError } from '../../../shared/problem.ts';
import { damaged } from '../../datasets/format.ts';
import type { Form, Visit } from './scatter.ts';

/** The flags that PostGIS's extended WKB sets in a geometry's type. ISO's WKB adds thousands to the type instead. */
const [HAS_Z, HAS_M, HAS_SRID] = [0x8000_0000, 0x4000_0000, 0x2000_0000];
const [POINT, LINE] = [1, 2];
/** Polygon and Triangle. */
const OF_RINGS = new Set([3, 17]);
/** The three Multi types, GeometryCollection, PolyhedralSurface and TIN. */
const OF_GEOMETRIES = new Set([4, 5, 6, 7, 15, 16]);

function unknownType(type: number): InputError {
  return type >= 8 && type <= 14
    ? new InputError(
        'it has curved geometries, which cannot be read from WKB',
        'Convert them to lines, as ogr2ogr -nlt CONVERT_TO_LINEAR does.',
        'unsupported-format',
      )
    : damaged(`a geometry has the type ${type}, which WKB does not define`);
}

/** Visits the x and y of well-known binary, ISO's or extended. Gives the SRID, where the geometry states one. */
export function visitWkb(bytes: Uint8Array, visit: Visit): number | undefined {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let at = 0;
  let srid: number | undefined;
  const take = (length: number): number => {
    if (at + length > bytes.length) throw damaged('a geometry is shorter than it says');
    return (at += length) - length;
  };
  const geometry = (depth: number): void => {
    if (depth > LIMITS.nesting) throw tooDeep();
    const isLittle = view.getUint8(take(1)) === 1;
    const count = (): number => view.getUint32(take(4), isLittle);
    const flagged = count();
    const [type, thousands] = [(flagged & 0xffff) % 1000, Math.floor((flagged & 0xffff) / 1000)];
    const [z, m] = [flagged & HAS_Z || thousands & 1, flagged & HAS_M || thousands & 2];
    const stride = 16 + (z ? 8 : 0) + (m ? 8 : 0);
    const positions = (length: number, form: Form): void => {
      const [start, xy] = [take(length * stride), [] as number[]];
      for (let from = start; from < at; from += stride)
        xy.push(view.getFloat64(from, isLittle), view.getFloat64(from + 8, isLittle));
      visit(xy, form);
    };
    if (flagged & HAS_SRID) srid = count() || srid;
    if (type === POINT) positions(1, 'points');
    else if (type === LINE) positions(count(), 'line');
    else if (OF_RINGS.has(type)) for (let left = count(); left > 0; left--) positions(count(), 'ring');
    else if (OF_GEOMETRIES.has(type)) for (let left = count(); left > 0; left--) geometry(depth + 1);
    else throw unknownType(type);
  };
  geometry(0);
  return srid;
}
