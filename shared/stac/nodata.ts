import { isObject } from './document.ts';

type Fields = Record<string, unknown>;

export type Nodata = number | 'nan' | 'inf' | '-inf';

/** The nodata values that an Item or a recipe states for one file. Plain data, since it is part of a cache key. */
export interface StatedNodata {
  /** The nodata value of each band in turn, with null where that band states none. */
  bands?: (Nodata | null)[];
  /** The asset's nodata value, for bands that state none. */
  asset?: Nodata;
  /** The whole Item's nodata value, for bands that get none from the asset or the file. */
  item?: Nodata;
}

/** The field of an asset that lists the file's own nodata values, where a recipe has put another in their place. */
export const REPLACED_NODATA = 'stacsmith:replaced_nodata';

const BAND_LISTS = ['bands', 'raster:bands', 'eo:bands'];

/** A value as nodata. Catalogs also write "NaN", "-Infinity" and numbers as text. Undefined for anything else. */
export function asNodata(value: unknown): Nodata | undefined {
  if (typeof value !== 'number' && typeof value !== 'string') return undefined;
  const text = String(value).trim().toLowerCase().replace(/^\+/, '').replace('infinity', 'inf');
  if (text === 'nan' || text === 'inf' || text === '-inf') return text;
  return text !== '' && Number.isFinite(Number(text)) ? Number(text) : undefined;
}

const bandListsOf = (holder: Fields): Fields[][] =>
  BAND_LISTS.flatMap((name) =>
    Array.isArray(holder[name]) ? [(holder[name] as unknown[]).map((band) => (isObject(band) ? band : {}))] : [],
  );

/** The nodata values stated in STAC 1.1's `bands`, STAC 1.0's `raster:bands`, the asset and the Item's `properties`. */
export function statedNodataOf(asset: Fields, properties: Fields = {}): StatedNodata | undefined {
  const [lists, ofItem] = [bandListsOf(asset), bandListsOf(properties).flat()];
  const bands = Array.from({ length: Math.max(0, ...lists.map(({ length }) => length)) }, (_, at) => {
    const own = lists.map((list) => list[at] ?? {});
    const namesakes = ofItem.filter(({ name }) => name !== undefined && own.some((band) => band.name === name));
    const holders = asNodata(asset.nodata) === undefined ? [...own, ...namesakes] : own;
    return holders.map(({ nodata }) => asNodata(nodata)).find((value) => value !== undefined) ?? null;
  });
  // An Item's band list covers all its assets, so a position in that list says nothing of any one file.
  const [common, ...others] = new Set(ofItem.map(({ nodata }) => asNodata(nodata)));
  const stated = {
    bands: bands.some((value) => value !== null) ? bands : undefined,
    asset: asNodata(asset.nodata),
    item: (others.length === 0 ? common : undefined) ?? asNodata(properties.nodata),
  };
  return Object.values(stated).some((value) => value !== undefined) ? stated : undefined;
}

/** The nodata value stated for a band, in place of the file's own. `band` counts from 0. */
export const nodataOfBand = (stated: StatedNodata | undefined, band: number): Nodata | undefined =>
  stated?.bands?.[band] ?? stated?.asset;

/** The largest finite value of each floating-point type that a number can exceed. Its text is often rounded up. */
const FLOAT_MAX: Record<string, number | undefined> = { float16: 65_504, float32: 3.4028234663852886e38 * 1.001 };

/** What a STAC data type holds, in words, where no pixel of that type can be `nodata`. Undefined where one can. */
export function rangeWithout(dataType: unknown, nodata: unknown): string | undefined {
  const value = asNodata(nodata);
  const type = String(dataType).replace(/^c/, '');
  const [, unsigned, bits] = /^(u?)int(\d+)$/.exec(type) ?? [];
  if (value === undefined) return undefined;
  if (!bits) {
    const most = FLOAT_MAX[type];
    const isOver = most !== undefined && typeof value === 'number' && Math.abs(value) > most;
    return isOver ? `numbers up to about ±${most.toPrecision(2)}` : undefined;
  }
  const least = unsigned ? 0n : -(2n ** (BigInt(bits) - 1n));
  const most = least + 2n ** BigInt(bits) - 1n;
  const fits = Number.isInteger(value) && Number(value) >= Number(least) && Number(value) <= Number(most);
  return fits ? undefined : `whole numbers from ${least} to ${most}`;
}
