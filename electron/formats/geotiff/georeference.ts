import type { Crs } from '../../../shared/crs/crs.ts';
import { crsFromGeoKeys, type GeoKeys } from '../../../shared/crs/from-geokeys.ts';
import type { Affine } from '../../../shared/footprint/trace.ts';
import type { Georeference } from '../../datasets/georeference.ts';
import { TAG, type Directory } from './tiff/directory.ts';

const RASTER_TYPE_KEY = 1025;
const PIXEL_IS_POINT = 2;

function geoKeysOf(directory: Directory): GeoKeys {
  const keys: GeoKeys = new Map();
  const table = Array.from(directory.numbers(TAG.geoKeys) ?? []);
  for (let at = 4; at + 4 <= Math.min(table.length, 4 + 4 * table[3]); at += 4) {
    const [key, location, count, value] = table.slice(at, at + 4);
    const text = directory
      .text(location)
      ?.slice(value, value + count)
      .replace(/\|$/, '');
    keys.set(
      key,
      location === 0 ? [value] : (text ?? Array.from(directory.numbers(location) ?? []).slice(value, value + count)),
    );
  }
  return keys;
}

function affineOf(directory: Directory): Affine | undefined {
  const [scale, ties, matrix] = [TAG.pixelScale, TAG.tiepoints, TAG.transformation].map((tag) =>
    directory.numbers(tag),
  );
  if (scale?.[0] && scale[1] && ties && ties.length >= 6) {
    // GDAL reads a negative y scale as north-up too, since writers set it so by mistake.
    const [across, down] = [scale[0], -Math.abs(scale[1])];
    return [across, 0, ties[3] - ties[0] * across, 0, down, ties[4] - ties[1] * down];
  }
  return matrix?.length === 16 ? [matrix[0], matrix[1], matrix[3], matrix[4], matrix[5], matrix[7]] : undefined;
}

let last: { spelling: string; keys: GeoKeys; crs?: Crs } | undefined;

/** Files that lie together mostly have the same keys, which are then read once. */
function sharedKeysOf(directory: Directory): NonNullable<typeof last> {
  const table = directory.numbers(TAG.geoKeys) ?? [];
  let spelling = '';
  for (let at = 0; at < table.length; at++) spelling += String.fromCharCode(table[at]);
  spelling += `${directory.numbers(TAG.geoNumbers)} ${directory.text(TAG.geoTexts)}`;
  if (last?.spelling !== spelling) last = { spelling, keys: geoKeysOf(directory) };
  return last;
}

export function georeferenceOf(directory: Directory): Georeference {
  const shared = sharedKeysOf(directory);
  const { keys } = shared;
  const crs = (): Crs | undefined => (shared.crs ??= crsFromGeoKeys(keys));
  const toCorner = keys.get(RASTER_TYPE_KEY)?.[0] === PIXEL_IS_POINT ? 0.5 : 0;
  const affine = affineOf(directory);
  const tagged = directory.numbers(TAG.rpc);
  const rpc = tagged && Array.from(tagged);
  if (affine) {
    const [a, b, c, d, e, f] = affine;
    return { crs, rpc, transform: [a, b, c - (a + b) * toCorner, d, e, f - (d + e) * toCorner] };
  }
  const ties = directory.numbers(TAG.tiepoints) ?? [];
  const controlPoints: Georeference['controlPoints'] = [];
  for (let at = 0; at + 6 <= ties.length; at += 6) {
    controlPoints.push({ pixel: [ties[at] + toCorner, ties[at + 1] + toCorner], ground: [ties[at + 3], ties[at + 4]] });
  }
  return { crs, rpc, controlPoints };
}
