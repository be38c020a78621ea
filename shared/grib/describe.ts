import type { Described } from '../stac/contents.ts';
import type { GribContents } from './entry.ts';
import { layersOf } from './layers.ts';

export const LAYERS_FIELD = 'grib:layers';
export const INDEX_ASSET = { type: 'text/plain', roles: ['index'], title: 'Index file' };

export function describeGrib(contents: GribContents, key: string): Described {
  const { indexHref: href } = contents;
  const fields = { [LAYERS_FIELD]: layersOf(contents) };
  if (!href) return { fields };
  const index = { href, ...INDEX_ASSET, ...(href.endsWith('.index') && { type: 'application/x-ndjson' }) };
  return { fields, index: [key === 'data' || key === 'grib' ? 'index' : `${key}_index`, index] };
}
