import type { TraceOptions } from '../../../shared/footprint/options.ts';
import { InputError, type Advice } from '../../../shared/problem.ts';
import type { Times } from '../../../shared/stac/contents.ts';
import type { DataFile, Dataset } from '../../datasets/dataset.ts';

export interface Column {
  name: string;
  type: string;
}

/** A table of features, whatever its format. */
export interface FeatureLayer {
  name: string;
  featureCount: number;
  columns: Column[];
  /** The column that holds the geometries. Points that are given as two numbers have none. */
  geometryName?: string;
}

export const noFeatures = (): InputError =>
  new InputError('it holds no features', 'Export it again with its features, or filter it out.', 'no-features');

/** The layers that an Item is of: the one that its part or the `subdataset` option names, or else all. */
export function layersMeant<T extends FeatureLayer>(all: T[], { part }: DataFile, options: TraceOptions): T[] {
  if (all.length === 0) throw noFeatures();
  const wanted = part?.layer ?? (all.length > 1 ? options.subdataset : undefined);
  const layers = all.filter(({ name }) => name === (wanted ?? name));
  if (layers.length > 0) return layers;
  throw new InputError(`it has no layer “${wanted}”`, `Choose one of: ${all.map(({ name }) => name).join(', ')}.`, {
    code: 'no-such-subdataset',
    setting: 'footprint.subdataset',
  });
}

/** What a dataset says of its layers, of which `layers` are its Item's. */
export function aboutLayers(
  all: FeatureLayer[],
  layers: FeatureLayer[],
  { part }: DataFile,
  { notes, times }: { notes: Advice[]; times?: Times },
): Pick<Dataset, 'bands' | 'notes' | 'layerRows' | 'parts' | 'contents'> {
  const merged: Advice = {
    code: 'layers-merged',
    setting: 'item.split',
    cause: `its ${layers.length} layers are one Item, with their rows and columns together`,
    fix: 'Set item.split to layer for an Item of each.',
  };
  const columns = new Map(layers.flatMap((layer) => layer.columns).map((column) => [column.name, column]));
  return {
    bands: [],
    notes: layers.length > 1 ? [...notes, merged] : notes,
    layerRows: Object.fromEntries(all.map(({ name, featureCount }) => [name, featureCount])),
    parts: async (by) =>
      (by === 'layer' || by === 'table') && all.length > 1
        ? all.map(({ name }) => ({ name, part: { layer: name } }))
        : [],
    contents: async () => ({
      ...(times && { times }),
      fields: {
        ...(part?.layer !== undefined && { title: part.layer }),
        'table:columns': [...columns.values()],
        'table:primary_geometry': layers[0].geometryName,
        'table:row_count': layers.reduce((sum, { featureCount }) => sum + featureCount, 0),
      },
    }),
  };
}
