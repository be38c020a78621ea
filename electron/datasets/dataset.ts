import type { TraceOptions } from '../../shared/footprint/options.ts';
import type { Grid } from '../../shared/footprint/trace.ts';
import type { GribContents } from '../../shared/grib/entry.ts';
import type { Advice } from '../../shared/problem.ts';
import type { Band } from '../../shared/items/scene.ts';
import type { FileEntry, Storage } from '../storage/common/storage.ts';
import type { Layer, Pixels } from '../pixels/validity.ts';

/** A raster file with the sidecars that were found beside it. */
export interface RasterFile extends FileEntry {
  sidecars?: FileEntry[];
}

export interface Located {
  storage: Storage;
  file: RasterFile;
}

/** An open raster, whatever its format. */
export interface Raster {
  grid: Grid;
  bands: Band[];
  mediaType: string;
  /** Its metadata items, in which a date may be found. */
  tags: Record<string, string>;
  notes: Advice[];
  /** The tests that a valid pixel passes. None when every pixel is valid. */
  layers(options: TraceOptions): Promise<Layer[]>;
  /** Its first band's values, where it has no nodata value, mask or alpha. */
  unmasked(): Promise<Layer['image'] | undefined>;
  /** The values of every band, where they can be had. */
  pixels?(): Promise<Pixels>;
  /** The layers of a GRIB file. It adds to `notes`. */
  grib?(notes: Advice[]): Promise<GribContents>;
  close(): void;
}
