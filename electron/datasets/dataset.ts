import type { TraceOptions } from '../../shared/footprint/options.ts';
import type { Grid, Trace } from '../../shared/footprint/trace.ts';
import type { Band } from '../../shared/items/item-draft.ts';
import type { Advice } from '../../shared/problem.ts';
import type { DataKind } from '../../shared/recipe/item-schema.ts';
import type { Contents } from '../../shared/registry/registry.ts';
import type { Raster } from '../pixels/raster.ts';
import type { Pixels } from '../pixels/validity.ts';
import type { FileEntry, Storage } from '../storage/common/storage.ts';

/** A file with the sidecars that were found beside it, or a folder that is one dataset. */
export interface DataFile extends FileEntry {
  sidecars?: FileEntry[];
  /** Text that changes with the files that it names, as a VRT names its tiles, where its `version` is its store's. */
  sourcesVersion?: string;
  /** True for a folder. Its size and version are then those that its format gives the whole. */
  isFolder?: boolean;
  /** The kind of data in a folder that is one dataset, or in a file that was looked at, since its name need not tell. */
  kind?: DataKind;
  /** The name of the `Look` that knew the file's bytes. */
  format?: string;
  /** Where an Item is of only a part of it. */
  part?: Part;
}

/** A step along its time axis from 0, a variable or a layer. */
export interface Part {
  time?: number;
  variable?: string;
  layer?: string;
}

/** `table` parts a file into its layers and, in a GeoPackage, its tables of tiles. */
export type SplitBy = keyof Part | 'table';

/** The name ends the Item's id. */
export interface NamedPart {
  name: string;
  part: Part;
  /** A time step's time in RFC 3339, and the name of the dimension that the step lies along. */
  instant?: string;
  dimension?: string;
}

/** A picture of what has no pixels. */
export interface Sketch {
  grid: Grid;
  pixels: Pixels;
}

export interface Located {
  storage: Storage;
  file: DataFile;
}

/** What has no one grid of pixels, such as features or points, finds its own shape. */
export interface Outlined {
  /** Rings on a nominal grid, whose cell is the accuracy that one pixel of error stands for. */
  outline(options: TraceOptions): Promise<Trace>;
  sketch?(): Promise<Sketch>;
  /** A photo as it is looked at, with a longer side of at most `side` pixels. Undefined where it cannot be decoded. */
  picture?(side: number): Promise<Sketch | undefined>;
}

interface About {
  mediaType: string;
  bands: Band[];
  /** The file's metadata items, in which a date may be found. */
  tags: Record<string, string>;
  notes: Advice[];
  /**
   * Reads the dataset's variables, columns or layers, and its times, which only an Item needs. Warnings are added to
   * `notes`.
   */
  contents?(notes: Advice[]): Promise<Contents>;
  /** None where it cannot be split that way. */
  parts?(by: SplitBy): Promise<NamedPart[]>;
  /** The number of features in each layer of a vector dataset, by the layer's name. */
  layerRows?: Record<string, number>;
  close?(): void;
}

/** An open file, whatever its format. */
export type Dataset = About & (Raster | Outlined);
