import type { TraceOptions } from '../../shared/footprint/options.ts';
import type { Band } from '../../shared/items/item-draft.ts';
import type { Advice } from '../../shared/problem.ts';
import { nodataOfBand, rangeWithout, type Nodata, type StatedNodata } from '../../shared/stac/nodata.ts';
import { layersOf, parseNodata } from '../pixels/validity.ts';
import type { Dataset } from './dataset.ts';

/** `no_data` decides what is traced. What is stated decides that where it is absent, and what the bands say. */
export interface ReadOptions extends TraceOptions {
  stated_no_data?: StatedNodata;
}

/** Catalogs write a float32's value with any number of digits, and the largest one with too few to name it. */
export function isOwnNodata(stated: unknown, { nodata, data_type: type }: Band): boolean {
  if (nodata === undefined) return false;
  const [a, b] = [stated, nodata].map((each) => parseNodata(String(each)));
  if (Object.is(a + 0, b + 0)) return true;
  return (
    type.includes('float') && (Math.abs(b) > 1e30 ? Math.abs(a / b - 1) < 5e-3 : Math.fround(a) === Math.fround(b))
  );
}

/** For each band, the value that takes the place of the file's own, if any does. */
export function overridesOf(bands: Band[], { no_data, stated_no_data: stated }: ReadOptions): (Nodata | undefined)[] {
  return bands.map(
    ({ nodata }, at) => nodataOfBand(stated, at) ?? no_data ?? (nodata === undefined ? stated?.item : undefined),
  );
}

/** The options less each nodata value that its band's data type cannot hold, with a note for each such value. */
export function withPossibleNodata(bands: Band[], options: ReadOptions): [ReadOptions, Advice[]] {
  const notes = new Map<string, Advice>();
  const possible = overridesOf(bands, options).map((value, at) => {
    const type = bands[at].data_type;
    const range = !isOwnNodata(value, bands[at]) && rangeWithout(type, value);
    if (!range) return value ?? null;
    const cause = `its nodata is given as ${value}, but ${type} holds ${range}, so that value is not used`;
    notes.set(cause, { code: 'invalid-nodata', cause, fix: 'Give a nodata value that its pixels can have, or none.' });
    return null;
  });
  if (notes.size === 0) return [options, []];
  return [{ ...options, no_data: undefined, stated_no_data: { bands: possible } }, [...notes.values()]];
}

/** The dataset and the options with which to trace it, so that stated values count as nodata. */
export function withStatedNodata(dataset: Dataset, options: ReadOptions): [Dataset, TraceOptions] {
  const { stated_no_data: stated, ...plain } = options;
  if (!stated || plain.no_data !== undefined) return [dataset, plain];
  const { bands } = dataset;
  if (bands.length === 0) return [dataset, { ...plain, no_data: nodataOfBand(stated, 0) ?? stated.item }];
  // To repeat the file's own value overrides nothing, so a mask keeps its precedence over it.
  const values = overridesOf(bands, options).map((value, at) => (isOwnNodata(value, bands[at]) ? undefined : value));
  // A cube's bands are slices of one variable, and share its fill value.
  if (new Set(values).size === 1 || dataset.contents || !('grid' in dataset) || !dataset.pixels)
    return [dataset, { ...plain, no_data: values[0] }];
  return [{ ...dataset, layers: async (chosen) => layersOf(await dataset.pixels!(), chosen, values) }, plain];
}
