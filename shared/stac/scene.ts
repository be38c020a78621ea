import type { Trace } from '../footprint/trace.ts';
import type { GribContents } from '../grib/entry.ts';
import type { Advice } from '../problem.ts';

export interface Band {
  description?: string;
  data_type: string;
  nodata?: number | 'nan' | 'inf' | '-inf';
  unit?: string;
  'raster:scale'?: number;
  'raster:offset'?: number;
}

/** All that is read from one raster. It depends only on the file and the trace options, so it can be cached. */
export interface Traced {
  trace: Trace;
  bands: Band[];
  mediaType: string;
  /** From its tags. */
  datetime?: string;
  notes: Advice[];
  grib?: GribContents;
  /** The value of a constant collar, where the file declares no nodata and one was looked for. */
  collar?: Band['nodata'];
}

export interface SceneAsset extends Traced {
  key: string;
  /** An absolute path or a URL. */
  href: string;
  /** Further fields of the asset. */
  fields?: Record<string, unknown>;
}

/** An Item before its footprint is fitted. */
export interface Scene {
  id: string;
  collection: string;
  datetime: string;
  properties?: Record<string, unknown>;
  assets: SceneAsset[];
}
