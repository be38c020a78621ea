import * as z from 'zod';
import { PHOTO_POSITION } from '../stac/contents.ts';
import { assetsOf, type StacAsset, type StacDocument } from '../stac/document.ts';

const channelSchema = z.object({
  asset: z.string(),
  /** The band's index, from 0. */
  band: z.int().min(0),
  scale: z.number().optional(),
  offset: z.number().optional(),
  nodata: z.union([z.number(), z.enum(['nan', 'inf', '-inf'])]).optional(),
});

/** How an Item's pixels are shown: as red, green and blue, as classes, or as one file shows itself. */
export const lookSchema = z.object({
  channels: z.array(channelSchema).min(1).max(3),
  classes: z
    .array(z.object({ value: z.number(), name: z.string(), colour: z.string().regex(/^#[\da-f]{6}$/i) }))
    .optional(),
});

export type Look = z.output<typeof lookSchema>;
type Fields = Record<string, unknown>;

/** For classes that have no colour of their own. */
const COLOURS = [
  '4477aa',
  'ee6677',
  '228833',
  'ccbb44',
  '66ccee',
  'aa3377',
  'ee7733',
  '999933',
  '882255',
  '44aa99',
  'ddcc77',
  '332288',
];

/** What has one of these can be drawn, though it lists no bands. */
const WITHOUT_BANDS = ['cube:variables', 'table:columns', 'pc:count'];
/** The media types of the photos whose pixels can be decoded. */
const DRAWN_PHOTOS = /jpeg|webp|tiff|dng/;

export const bandsOf = (asset: StacAsset): Fields[] => (Array.isArray(asset.bands) ? (asset.bands as Fields[]) : []);

export function classesOf(asset: StacAsset): Fields[] | undefined {
  const classes = asset['classification:classes'] ?? bandsOf(asset)[0]?.['classification:classes'];
  return Array.isArray(classes) ? (classes as Fields[]) : undefined;
}

export const colourOfClass = ({ color_hint: hint }: Fields, at: number): string =>
  `#${/^[\da-f]{6}$/i.test(String(hint)) ? hint : COLOURS[at % COLOURS.length]}`;

function channelOf([key, asset]: [string, StacAsset], band = 0): Look['channels'][number] {
  const { 'raster:scale': scale, 'raster:offset': offset, nodata } = bandsOf(asset)[band] ?? {};
  return { asset: key, band, ...channelSchema.partial().safeParse({ scale, offset, nodata }).data };
}

function trueColour(rasters: [string, StacAsset][]): Look | undefined {
  const channels = ['red', 'green', 'blue'].flatMap((colour) => {
    const bandIn = ([, asset]: [string, StacAsset]): number =>
      bandsOf(asset).findIndex((band) => band['eo:common_name'] === colour);
    const holders = rasters.filter((each) => bandIn(each) >= 0);
    const chosen = holders.find(([key]) => key === colour) ?? holders[0];
    return chosen ? [channelOf(chosen, bandIn(chosen))] : [];
  });
  return channels.length === 3 ? { channels } : undefined;
}

/** The look of one asset, or else the best one of the whole Item. `lead` is the asset that gives its footprint. */
export function lookOf(item: StacDocument, chosen?: string, lead?: string): Look | undefined {
  const isDrawn = ([key, asset]: [string, StacAsset]): unknown => {
    const has = (field: string): boolean => field in asset || (key === lead && field in (item.properties ?? {}));
    return (
      bandsOf(asset)[0]?.data_type ??
      (has(PHOTO_POSITION) ? DRAWN_PHOTOS.test(String(asset.type)) : WITHOUT_BANDS.some(has))
    );
  };
  const all = assetsOf(item).filter(isDrawn);
  const own = all.filter(([key]) => key === chosen);
  const rasters = own.length > 0 ? own : all;
  const raster = rasters.find(([key]) => key === lead) ?? rasters[0];
  if (!raster) return undefined;
  const classes = classesOf(raster[1])?.map((each, at) => ({
    value: Number(each.value),
    name: String(
      each.title ??
        (String(each.description ?? '').length < 30 ? each.description : undefined) ??
        String(each.name).replaceAll('_', ' '),
    ),
    colour: colourOfClass(each, at),
  }));
  const channel = channelOf(raster);
  return (
    trueColour(rasters) ?? { channels: [channel], classes: classes?.filter(({ value }) => value !== channel.nodata) }
  );
}
