import type { TraceOptions } from '../../../shared/footprint/options.ts';
import type { Advice } from '../../../shared/problem.ts';
import type { DataFile, Dataset } from '../../datasets/dataset.ts';

/** The tables of a GeoPackage: those of raster tiles, and the count of features in each of the others. */
export interface Tables {
  tiles: string[];
  featureRows: Record<string, number>;
}

/** Where nothing names a table, one table of tiles outranks features, as GDAL opens such a file as a raster. */
export function meansTiles({ tiles, featureRows }: Tables, { part }: DataFile, options: TraceOptions): boolean {
  const wanted = part?.layer ?? options.subdataset ?? '';
  if (tiles.length === 0 || Object.hasOwn(featureRows, wanted)) return false;
  return tiles.length === 1 || tiles.includes(wanted) || Object.keys(featureRows).length === 0;
}

/** A dataset of the tiles or of the features of a GeoPackage that has both, which a split by table parts from the rest. */
export function amongTables(dataset: Dataset, { tiles, featureRows }: Tables, isChosen: boolean): Dataset {
  const features = Object.keys(featureRows);
  if (tiles.length === 0 || features.length === 0) return dataset;
  const [what, others] = 'grid' in dataset ? ['features', features] : ['raster tiles', tiles];
  const note: Advice = {
    code: 'layers-merged',
    setting: 'item.split',
    cause: `it also holds ${what}, which its Item leaves out: ${others.join(', ')}`,
    fix: 'Set item.split to table for an Item of each.',
  };
  return {
    ...dataset,
    notes: isChosen ? dataset.notes : [...dataset.notes, note],
    layerRows: { ...featureRows, ...Object.fromEntries(tiles.map((name) => [name, 0])) },
    parts: async (by) =>
      by === 'table'
        ? [...tiles, ...features].map((name) => ({ name, part: { layer: name } }))
        : ((await dataset.parts?.(by)) ?? []),
  };
}
