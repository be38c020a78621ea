import { fit } from '../../shared/footprint/fit.ts';
import type { FootprintOptions, TraceOptions } from '../../shared/footprint/options.ts';
import type { Trace } from '../../shared/footprint/trace.ts';
import { mergeExtended, sidecarAssetOf } from '../../shared/items/extended.ts';
import { FOOTPRINT_FIELD, recordOf } from '../../shared/items/footprint-record.ts';
import type { Traced } from '../../shared/items/item-draft.ts';
import { failure, InputError, warning, type Problem, type Advice } from '../../shared/problem.ts';
import { assetsOf, type StacAsset } from '../../shared/stac/document.ts';
import { schemaOf, SCHEMAS } from '../../shared/stac/extensions.ts';
import { nameInHref } from '../../shared/stac/hrefs.ts';
import { statedNodataOf } from '../../shared/stac/nodata.ts';
import { decodeText, parseJson } from '../../shared/text.ts';
import { companionKind } from '../../shared/values/file-kinds.ts';
import type { Located } from '../datasets/dataset.ts';
import { isArchiveAsset } from '../documents/packings.ts';
import { fileNameOf } from '../documents/reader.ts';
import type { Node } from '../documents/tree.ts';
import { geotiff } from '../formats/geotiff/format.ts';
import { readRaster, type Wants } from '../items/read-raster.ts';
import { fileNamedBy } from '../sources/files/named-file.ts';
import { footprintRecordOf, isAside, openAsset, showsNoGround, type Opening } from './open-asset.ts';

/** What an existing Item gains from the files that it links to. Each changes the node's document. */

export async function rasterOf({ reader, location }: Node, { href }: StacAsset): Promise<Located> {
  const located = await fileNamedBy(reader.storeOf(await reader.settled(reader.resolve(location, href))));
  if (!located) throw new InputError('it does not exist', 'Restore the file, or correct the href.', 'not-found');
  return located;
}

/** The first GeoTIFF that lies with its catalog. Merely looking at an Item calls on no other host, and fetches no whole file. */
export async function imageryOf({ reader, location, document }: Node): ReturnType<typeof fileNamedBy> {
  for (const [, { href, roles }] of assetsOf(document)) {
    if (roles?.includes('thumbnail')) continue;
    const found = reader.resolve(location, href);
    const located =
      reader.isAtHome(found) &&
      geotiff.extensions.test(fileNameOf(found)) &&
      (await fileNamedBy(reader.storeOf(await reader.settled(found))));
    if (located) return located;
  }
  return undefined;
}

/** GeoJSON and pictures usually go with the data, but can be the data. */
const isTraceable = ({ href, roles }: StacAsset): boolean => {
  const name = nameInHref(href);
  return !companionKind(name) || (Boolean(roles?.includes('data')) && /\.(geojson|png|jpe?g)$/i.test(name));
};

/** Reads the part of its file that an asset stands for, with the nodata that the Item states. */
async function readMeant(
  item: Node,
  asset: StacAsset,
  options: TraceOptions & { lastCrs?: string },
  wants?: Wants,
): Promise<Traced & { opening: Opening }> {
  const { document } = item;
  const { located, dataset, opening, doubt, isOfPart, isCrsBorrowed } = await openAsset(
    document,
    asset,
    await rasterOf(item, asset),
    options,
  );
  dataset.close();
  const fix =
    'Build the Item again, or name its layer in the asset’s title, or its variable and time in the cube: fields.';
  if (isOfPart)
    throw new InputError(`the Item ${document.id} is left as it is, since ${doubt}`, fix, 'footprint-unchanged');
  const stated = statedNodataOf(asset, document.properties);
  const traced = await readRaster(located, { ...options, ...opening, stated_no_data: stated }, wants);
  if (doubt)
    traced.notes.push({
      code: 'whole-file-read',
      cause: `all of it is read for the Item ${document.id}, since ${doubt}`,
      fix,
    });
  return { ...traced, opening: isCrsBorrowed ? { ...opening, crs: undefined } : opening };
}

/**
 * Returns the problems met. The geometry changes only if an asset gave a footprint and none that a union or an
 * intersection needs was beyond reading, and `isUpdated` says so.
 */
export async function updateGeometry(
  item: Node,
  given: FootprintOptions,
  keys: string[] = [],
): Promise<{ isUpdated: boolean; problems: Problem[] }> {
  const { document } = item;
  const [id, assets] = [String(document.id), assetsOf(document)];
  const missing = keys.find((key) => !assets.some(([each]) => each === key));
  if (missing)
    throw new InputError(
      `${id} has no asset “${missing}”`,
      `Its assets are: ${assets.map(([key]) => key).join(', ')}.`,
      'no-such-asset',
    );
  const options = { ...given, no_data: given.no_data ?? footprintRecordOf(document)?.no_data };
  const isMerged = (options.merge ?? 'first') !== 'first';
  const [traces, problems, unread]: [Map<string, Trace>, Problem[], string[]] = [new Map(), [], []];
  let used: Opening = {};
  for (const [key, asset] of assets.filter(([each, own]) =>
    keys.length > 0 ? keys.includes(each) : isTraceable(own) && !isArchiveAsset(own),
  )) {
    try {
      const { trace, notes, opening } = await readMeant(item, asset, options);
      problems.push(...notes.map((note) => warning(asset.href, note)));
      traces.set(key, trace);
      used = opening;
      if (!isMerged && !trace.spots) break;
    } catch (error) {
      problems.push(failure(asset.href, error));
      if (!showsNoGround(error) && (keys.length > 0 || !isAside(asset))) unread.push(key);
    }
  }
  const needsAll = isMerged || [...traces.values()].some(({ spots }) => spots);
  if (traces.size === 0 || (needsAll && unread.length > 0)) {
    const advice: Advice =
      traces.size === 0
        ? {
            code: 'footprint-unchanged',
            cause: 'no asset gave a footprint, so its geometry is as it was',
            fix: 'Check its assets’ hrefs.',
          }
        : {
            code: 'footprint-unchanged',
            cause: `the ${isMerged ? options.merge : 'hull'} lacks ${unread.join(', ')}, so its geometry is as it was`,
            fix: 'Try again when every asset can be read, or name the assets to trace.',
          };
    return { isUpdated: false, problems: [...problems, warning(id, advice)] };
  }
  const { geometry, bbox, notes } = fit([...traces.values()], options);
  const record = recordOf(document, { ...options, ...used }, [...traces.keys()]);
  Object.assign(document, { geometry, bbox });
  if (record) (document.properties ??= {})[FOOTPRINT_FIELD] = record;
  else delete document.properties?.[FOOTPRINT_FIELD];
  return { isUpdated: true, problems: [...problems, ...notes.map((note) => warning(id, note))] };
}

/** Statistics and histograms for each data asset: in its `bands` where it has those, and else as `raster:bands`. */
export async function addRaster(item: Node): Promise<Problem[]> {
  const { document } = item;
  const problems: Problem[] = [];
  const assets = assetsOf(document).filter(([, { roles }]) => roles?.includes('data'));
  const hasBands =
    assetsOf(document).some(([, { bands }]) => bands) || document.stac_extensions?.includes(SCHEMAS.raster);
  if (assets.length === 0)
    problems.push(
      warning(String(document.id), {
        code: 'nothing-to-do',
        cause: 'no asset has the role data, so nothing is added',
        fix: 'Give its rasters that role.',
      }),
    );
  for (const [, asset] of assets) {
    try {
      // Statistics need no place, so any CRS will do for a file that has none.
      const { bands, trace } = await readMeant(
        item,
        asset,
        { shape: 'extent', lastCrs: 'EPSG:4326' },
        { extras: { statistics: true, histogram: true } },
      );
      if (bands.length === 0) {
        const fix = 'Add statistics to rasters, or to cubes of up to 32 slices.';
        problems.push(
          warning(asset.href, { code: 'nothing-to-do', cause: 'it has no bands to measure, so nothing is added', fix }),
        );
        continue;
      }
      const resolution = Math.hypot(trace.grid.transform[0], trace.grid.transform[3]);
      const field = hasBands ? 'bands' : 'raster:bands';
      asset[field] = bands.map(({ nodata, data_type, statistics, 'raster:histogram': histogram }, i) => ({
        ...(asset[field] as object[] | undefined)?.[i],
        ...(nodata !== undefined && { nodata }),
        data_type,
        ...(hasBands
          ? { 'raster:spatial_resolution': resolution, statistics, 'raster:histogram': histogram }
          : { spatial_resolution: resolution, statistics: { ...statistics, count: undefined }, histogram }),
      }));
      const others = (document.stac_extensions ?? []).filter((schema) => !schema.includes('/raster/'));
      document.stac_extensions = [...others, hasBands ? SCHEMAS.raster : schemaOf('raster', '1.1.0')];
    } catch (error) {
      problems.push(failure(asset.href, error));
    }
  }
  return problems;
}

export async function mergeSidecar(item: Node): Promise<void> {
  const [, asset] = sidecarAssetOf(item.document) ?? [];
  if (!asset) return;
  const text = decodeText(await item.reader.bytes(item.reader.resolve(item.location, asset.href)));
  item.document = mergeExtended(item.document, parseJson(text) as Node['document']);
  item.borrowed = [...(item.borrowed ?? []), text];
}
