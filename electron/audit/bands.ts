import { REPLACED_SCALING, scalingOf } from '../../shared/items/scaling.ts';
import type { Band } from '../../shared/items/item-draft.ts';
import { isObject, type StacAsset } from '../../shared/stac/document.ts';
import { REPLACED_NODATA } from '../../shared/stac/nodata.ts';
import { isOwnNodata } from '../datasets/nodata.ts';
import { faultIn, isRounding, type Fault, type Fields, type Write } from './fault.ts';

const LISTS = ['bands', 'raster:bands', 'eo:bands'];

const listOf = (asset: StacAsset, name: string): Fields[] | undefined =>
  Array.isArray(asset[name]) ? (asset[name] as unknown[]).filter(isObject) : undefined;

/** The file's bands, without the nodata values, scales and offsets that the asset says it has replaced on purpose. */
export function bandsInForce(asset: StacAsset, bands: Band[]): Band[] {
  const nodatas = [asset[REPLACED_NODATA] ?? []].flat();
  const scalings = [asset[REPLACED_SCALING] ?? []].flat().filter(isObject);
  return bands.map((band) => {
    const own = scalingOf(band);
    const isRescaled =
      own &&
      scalings.some(
        ({ scale, offset }) => isRounding(Number(scale), own.scale) && isRounding(Number(offset), own.offset),
      );
    return {
      ...band,
      ...(nodatas.some((each) => isOwnNodata(each, band)) && { nodata: undefined }),
      ...(isRescaled && { 'raster:scale': undefined, 'raster:offset': undefined }),
    };
  });
}

/** What a file does not declare it does not contradict: providers often give a scale or nodata only in the catalog. */
function valueFaults(holder: Fields, band: Band, path: string, prefix: string): Fault[] {
  const scale = band['raster:scale'];
  const offset = band['raster:offset'];
  const isScaled = scale !== undefined || offset !== undefined;
  const checks: [key: string, actual: unknown, isSame: (stated: unknown) => boolean][] = [
    ['data_type', band.data_type, (stated) => stated === band.data_type || stated === 'other'],
    ['nodata', band.nodata, (stated) => band.nodata === undefined || isOwnNodata(stated, band)],
    [`${prefix}scale`, scale ?? 1, (stated) => !isScaled || isRounding(Number(stated), scale ?? 1)],
    [`${prefix}offset`, offset ?? 0, (stated) => !isScaled || isRounding(Number(stated), offset ?? 0)],
  ];
  return checks
    .filter(([key, , isSame]) => (holder[key] ?? undefined) !== undefined && !isSame(holder[key]))
    .map(([key, actual]) => faultIn(holder, key, actual, 'differs from the file’s', path + key));
}

/** `hasAlpha` allows for a list that leaves the last band out. */
export function faultsOfBands(asset: StacAsset, bands: Band[], hasAlpha: boolean): Fault[] {
  const faults = LISTS.flatMap((name): Fault[] => {
    const list = listOf(asset, name) ?? [];
    const stated = list.length > 0 ? (asset[name] as unknown[]) : [];
    const prefix = name === 'bands' ? 'raster:' : '';
    const ofValues = stated
      .slice(0, bands.length)
      .flatMap((each, at) => (isObject(each) ? valueFaults(each, bands[at], `${name}[${at}].`, prefix) : []));
    if (list.length === 0 || list.length === bands.length || (hasAlpha && list.length === bands.length - 1))
      return ofValues;
    // The bands that are listed are left alone, so that their own corrections hold whether they come before or after.
    const added = bands.flatMap(({ data_type: type, nodata }, at): Write[] =>
      isObject(stated[at])
        ? []
        : [[stated, at, name === 'eo:bands' ? { name: `b${at + 1}` } : { data_type: type, nodata }]],
    );
    return [
      ...ofValues,
      {
        field: name,
        stated: list.length,
        actual: bands.length,
        cause: 'has the wrong count of bands',
        writes: [...added, [stated, 'length', bands.length]],
      },
    ];
  });
  // STAC 1.1 lets an asset state what its bands have in common.
  const inherits = (key: string): boolean => !listOf(asset, 'bands')?.[0] || !(key in listOf(asset, 'bands')![0]);
  return [...faults, ...valueFaults(asset, bands[0], '', 'raster:').filter(({ field }) => inherits(field))];
}
