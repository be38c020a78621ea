import type { Trace } from '../footprint/trace.ts';
import type { Advice } from '../problem.ts';
import type { Contents } from '../registry/registry.ts';
import type { Results } from '../values/template.ts';

export interface Band {
  description?: string;
  data_type: string;
  nodata?: number | 'nan' | 'inf' | '-inf';
  unit?: string;
  'raster:scale'?: number;
  'raster:offset'?: number;
  statistics?: Partial<Record<'minimum' | 'maximum' | 'mean' | 'stddev' | 'count' | 'valid_percent', number>>;
  'raster:histogram'?: { count: number; min: number; max: number; buckets: number[] };
}

/** All that is read from one raster. It depends only on the file and the trace options, so it can be cached. */
export interface Traced extends Contents {
  trace: Trace;
  bands: Band[];
  mediaType: string;
  /** The file's size, where its listing could not tell it. */
  unpackedSize?: number;
  /** The time that the file's tags state. */
  datetime?: string;
  notes: Advice[];
  /**
   * The tags, the checksum and the thumbnail are present only when a recipe asks for them. The thumbnail is a PNG in
   * base64.
   */
  tags?: Record<string, string>;
  checksum?: string;
  thumbnail?: string;
  /** The value of a constant collar, where the file declares no nodata and one was looked for. */
  collar?: Band['nodata'];
}

/** True for a trace that a release cached before notes had codes. Its file has to be read again. */
export const hasUncodedNotes = ({ notes }: { notes: Partial<Advice>[] }): boolean =>
  notes.some(({ code }) => code === undefined);

export interface DraftFile {
  key: string;
  /** An absolute path or a URL. */
  href: string;
  /** The path within its source. */
  path: string;
  /** The path that its href is made of, where that is another. */
  alias?: string;
  size: number;
  checksum?: string;
  /** True for a dataset that is a folder. */
  isFolder?: boolean;
  /** The paths of the dataset's other files, such as a Shapefile's table. */
  sidecars?: string[];
  /** Further fields of the asset. */
  fields?: Record<string, unknown>;
  /** For rules: the parts of its name, its key where no rule gives one, and what their templates came to. */
  names?: Record<string, string>;
  usualKey?: string;
  results?: Results;
}

/** An asset that is aside has no part in the footprint, and its trace may be only its grid. */
export type DraftAsset = DraftFile & Traced & { isAside?: boolean };

/** An Item before its footprint is fitted. */
export interface ItemDraft {
  id: string;
  collection: string;
  datetime: string;
  /** True when `datetime` is only a modification time. */
  isDateGuessed?: boolean;
  properties?: Record<string, unknown>;
  assets: DraftAsset[];
  /** The Item's files that are not rasters. */
  companions?: DraftFile[];
  /** The archives that its files lie in. */
  archives?: DraftFile[];
  /** The Item's shape, where a sidecar or a table gives that. */
  outline?: Trace;
  /** What the templates of its links came to. */
  results?: Results;
}
