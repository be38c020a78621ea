import { LAYERS } from '../registry/registry.ts';
import { PHOTO_POSITION } from '../stac/contents.ts';
import { assetsOf, isObject, type StacDocument } from '../stac/document.ts';
import { DATE_FIELD } from '../values/values.ts';

/** What differs in every Item, or is too bulky to be of use in a summary. */
const NOT_SUMMARISED =
  /^(|start_|end_)datetime$|^(title|description|license|providers|version)$|^proj:(?!code|epsg)|^file:|^cube:|^table:columns$|^pc:(schemas|statistics)$|^photo:position$/;
const OF_ONE_FILE = /^href$|^file:|^proj:|^(pc:)?statistics$|^(raster:)?histogram$|^(created|updated)$/;
const MAX_VALUES = 25;
const MAX_ASSET_KEYS = 500;

type Fields = Record<string, unknown>;

/** What a Collection takes from one Item, as JSON text: it is often the same as the last, and then costs nothing. */
export interface Facts {
  properties: string;
  assets: string;
}

/** The fields that other Items' assets, or their bands, may have too. */
function general(fields: Fields): Fields {
  const kept: Fields = {};
  for (const key in fields) {
    const value = fields[key];
    if (key === LAYERS || key === '__proto__' || OF_ONE_FILE.test(key)) continue;
    kept[key] = Array.isArray(value) && key.endsWith('bands') ? value.filter(isObject).map(general) : value;
  }
  return kept;
}

export function factsOf(item: StacDocument, only?: Set<string>): Facts {
  const properties = item.properties ?? {};
  const keys = Object.keys(properties).filter((key) => only?.has(key) ?? !NOT_SUMMARISED.test(key));
  // A photo is keyed by its own name and has its own time, which say nothing of other Items.
  const assets = properties[PHOTO_POSITION] ? [] : assetsOf(item).filter(([, asset]) => !asset[PHOTO_POSITION]);
  return {
    properties: JSON.stringify(keys.map((key) => [key, properties[key]])),
    assets: JSON.stringify(assets.map(([key, asset]) => [key, general(asset)])),
  };
}

/** Gathers a Collection's `summaries` and `item_assets`, one Item at a time. */
export class Digest {
  private readonly ranges = new Map<string, { minimum: number | string; maximum: number | string }>();
  private readonly sets = new Map<string, Set<string>>();
  private readonly assets = new Map<string, Fields>();
  private last?: Facts;

  add(facts: Facts): void {
    if (facts.properties !== this.last?.properties)
      for (const [key, value] of JSON.parse(facts.properties) as [string, unknown][]) this.addValue(key, value);
    if (facts.assets !== this.last?.assets)
      for (const [key, fields] of JSON.parse(facts.assets) as [string, Fields][]) this.addAsset(key, fields);
    this.last = facts;
  }

  /** A range for numbers and times, and the values of anything else that has few. */
  summaries(): Fields {
    const sets = [...this.sets].filter(([key, { size }]) => size > 0 && size <= MAX_VALUES && !this.ranges.has(key));
    return Object.fromEntries([
      ...this.ranges,
      ...sets.map(([key, values]) => [key, [...values].map((value) => JSON.parse(value) as unknown)]),
    ]);
  }

  /** For each key, the fields that all its assets share. STAC asks for two at least. */
  itemAssets(): Fields {
    return this.assets.size > MAX_ASSET_KEYS
      ? {}
      : Object.fromEntries([...this.assets].filter(([, fields]) => Object.keys(fields).length > 1));
  }

  private addValue(key: string, value: unknown): void {
    if ((typeof value === 'number' && key !== 'proj:epsg') || (typeof value === 'string' && DATE_FIELD.test(key))) {
      const { minimum = value, maximum = value } = this.ranges.get(key) ?? {};
      const rank = (each: number | string): number => (typeof each === 'string' ? Date.parse(each) : each);
      this.ranges.set(key, {
        minimum: rank(value) < rank(minimum) ? value : minimum,
        maximum: rank(value) > rank(maximum) ? value : maximum,
      });
    } else if (value !== null && !isObject(value)) {
      const values = this.sets.get(key) ?? new Set<string>();
      for (const each of Array.isArray(value) ? value : [value])
        if (values.size <= MAX_VALUES) values.add(JSON.stringify(each));
      this.sets.set(key, values);
    }
  }

  private addAsset(key: string, fields: Fields): void {
    const shared = Object.entries(this.assets.get(key) ?? fields).filter(
      ([name, value]) => JSON.stringify(value) === JSON.stringify(fields[name]),
    );
    if (this.assets.size <= MAX_ASSET_KEYS) this.assets.set(key, Object.fromEntries(shared));
  }
}
