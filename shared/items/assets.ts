import { isSame } from '../merge/align.ts';
import type { ItemRecipe } from '../recipe/item-schema.ts';
import { described } from '../registry/registry.ts';
import type { StacAsset } from '../stac/document.ts';
import { patched } from '../stac/merge-patch.ts';
import { rangeWithout } from '../stac/nodata.ts';
import { withResults } from '../values/template.ts';
import { rulingFor, type Ruling } from './asset-rules.ts';
import { withReplacedScaling } from './scaling.ts';
import type { Band, ItemDraft, DraftAsset, DraftFile } from './item-draft.ts';

type Fields = Record<string, unknown>;
type Entry = [key: string, asset: StacAsset];

function fileFields({ size, checksum }: DraftFile, recipe: ItemRecipe): object {
  return { ...(recipe.file_size && size > 0 && { 'file:size': size }), ...(checksum && { 'file:checksum': checksum }) };
}

const plainEntry = (file: DraftFile, recipe: ItemRecipe): Entry => [
  file.key,
  { href: file.href, ...file.fields, ...fileFields(file, recipe) },
];

function rasterEntries(asset: DraftAsset, grid: object, recipe: ItemRecipe, lifted: Fields): Entry[] {
  const { key, href } = asset;
  const bands = asset.bands.map((band, i) => ({
    name: asset.bands.length === 1 && key !== 'data' ? key : `b${i + 1}`,
    ...band,
  }));
  const { fields: contents = bands.length > 0 ? { bands } : {}, index } = described(asset, key) ?? {};
  const data = {
    href,
    type: asset.mediaType,
    roles: ['data'],
    ...(asset.fields &&
      Object.fromEntries(Object.entries(asset.fields).filter(([name, value]) => !isSame(lifted[name], value)))),
    ...fileFields(asset, recipe),
    ...contents,
    ...grid,
  };
  return index ? [[key, data], index] : [[key, data]];
}

/** A rule's fields less a nodata value that one of the bands cannot hold. That is reported as the file is read. */
const withPossibleNodata = (said: Fields, bands: Fields[] = []): Fields =>
  bands.some(({ data_type: type }) => rangeWithout(type, said.nodata)) ? { ...said, nodata: undefined } : said;

/**
 * The file has the last word on how many bands there are. A file that was not opened has the bands that the rules list.
 */
function ruled(asset: StacAsset, ruling: Ruling, { results }: DraftFile): StacAsset {
  const { fields, band, bands } =
    ruling.templates.length > 0
      ? withResults({ fields: ruling.fields, band: ruling.band, bands: ruling.bands }, results)
      : ruling;
  const own = (asset.bands as Fields[] | undefined) ?? (bands.length > 0 ? bands.map(() => ({})) : undefined);
  const { href, type, ...rest } = {
    ...asset,
    ...(own && { bands: own.map((each, i) => patched(each, withPossibleNodata(bands[i] ?? band, [each]))) }),
  } as StacAsset;
  // What a person reads first stands first.
  const whole: StacAsset = patched(
    { href, type, title: undefined, description: undefined, ...rest },
    withPossibleNodata(fields, own),
  );
  return withReplacedScaling(whole, asset.bands as Band[] | undefined);
}

/**
 * A draft's assets, in the order of the rules that name them. `grids` has the fields of each raster's own grid, and
 * `lifted` the fields that the Item's properties hold. Archives come last, and no rule applies to them, since rules are
 * written for what they hold.
 */
export function assetsOfDraft(draft: ItemDraft, grids: object[], recipe: ItemRecipe, lifted: Fields = {}): Entry[] {
  const files: [DraftFile, Entry[]][] = [
    ...draft.assets.map((asset, i): [DraftFile, Entry[]] => [asset, rasterEntries(asset, grids[i], recipe, lifted)]),
    ...(draft.companions ?? []).map((file): [DraftFile, Entry[]] => [file, [plainEntry(file, recipe)]]),
  ];
  const archives = (draft.archives ?? []).map((file) => plainEntry(file, recipe));
  if (!recipe.assets) return [...files.flatMap(([, entries]) => entries), ...archives];
  return files
    .map(([file, [[key, asset], ...others]]) => {
      const ruling = rulingFor(recipe.assets, file, file.usualKey);
      return { rank: ruling.rank, entries: [[key, ruled(asset, ruling, file)] as Entry, ...others] };
    })
    .sort((a, b) => a.rank - b.rank)
    .flatMap(({ entries }) => entries)
    .concat(archives);
}
