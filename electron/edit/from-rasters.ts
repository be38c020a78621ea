import { fit } from '../../shared/footprint/fit.ts';
import type { FootprintOptions } from '../../shared/footprint/options.ts';
import type { Trace } from '../../shared/footprint/trace.ts';
import { mergeExtended, sidecarAssetOf } from '../../shared/items/extended.ts';
import { failure, InputError, warning, type Problem } from '../../shared/problem.ts';
import { assetsOf, type StacAsset } from '../../shared/stac/document.ts';
import { schemaOf, SCHEMAS } from '../../shared/stac/extensions.ts';
import { decodeText, parseJson } from '../../shared/text.ts';
import { companionKind } from '../../shared/values/file-kinds.ts';
import type { Located } from '../datasets/dataset.ts';
import { fileNameOf } from '../documents/reader.ts';
import type { Node } from '../documents/tree.ts';
import { geotiff } from '../formats/geotiff/format.ts';
import { readRaster } from '../items/read-raster.ts';
import { fileNamedBy } from '../sources/files/named-file.ts';

/** What an existing Item gains from the files that it links to. Each changes the node's document. */

export async function rasterOf({ reader, location }: Node, { href }: StacAsset): Promise<Located> {
  const located = await fileNamedBy(reader.storeOf(await reader.settled(reader.resolve(location, href))));
  if (!located) throw new InputError('it does not exist', 'Restore the file, or correct the href.');
  return located;
}

/** The first GeoTIFF that lies with its catalog. Merely looking at an Item calls on no other host, and fetches no whole file. */
export async function imageryOf({ reader, location, document }: Node): Promise<Located | undefined> {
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

/** Returns the problems met. The geometry changes only if an asset gave a footprint, and `isUpdated` says so. */
export async function updateGeometry(
  item: Node,
  options: FootprintOptions,
  keys: string[] = [],
): Promise<{ isUpdated: boolean; problems: Problem[] }> {
  const assets = assetsOf(item.document);
  const missing = keys.find((key) => !assets.some(([each]) => each === key));
  if (missing)
    throw new InputError(
      `${item.document.id} has no asset “${missing}”`,
      `Its assets are: ${assets.map(([key]) => key).join(', ')}.`,
    );
  const [traces, problems]: [Trace[], Problem[]] = [[], []];
  for (const [, asset] of assets.filter(([key, { href }]) =>
    keys.length > 0 ? keys.includes(key) : !companionKind(href),
  )) {
    try {
      const { trace, notes } = await readRaster(await rasterOf(item, asset), options);
      problems.push(...notes.map((note) => warning(asset.href, note)));
      if (traces.push(trace) && (options.merge ?? 'first') === 'first') break;
    } catch (error) {
      problems.push(failure(asset.href, error));
    }
  }
  if (traces.length === 0)
    return {
      isUpdated: false,
      problems: [
        ...problems,
        warning(String(item.document.id), {
          cause: 'no asset gave a footprint, so its geometry is as it was',
          fix: 'Check its assets’ hrefs.',
        }),
      ],
    };
  const { geometry, bbox, notes } = fit(traces, options);
  Object.assign(item.document, { geometry, bbox });
  return { isUpdated: true, problems: [...problems, ...notes.map((note) => warning(String(item.document.id), note))] };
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
        cause: 'no asset has the role data, so nothing is added',
        fix: 'Give its rasters that role.',
      }),
    );
  for (const [, asset] of assets) {
    try {
      const { bands, trace } = await readRaster(
        await rasterOf(item, asset),
        { shape: 'extent', crs: 'EPSG:4326' },
        { extras: { statistics: true, histogram: true } },
      );
      const resolution = Math.hypot(trace.grid.transform[0], trace.grid.transform[3]);
      const field = hasBands ? 'bands' : 'raster:bands';
      asset[field] = bands.map(({ nodata, data_type, statistics, 'raster:histogram': histogram }, i) => ({
        ...(asset[field] as object[] | undefined)?.[i],
        nodata,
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
  if (asset)
    item.document = mergeExtended(
      item.document,
      parseJson(
        decodeText(await item.reader.bytes(item.reader.resolve(item.location, asset.href))),
      ) as Node['document'],
    );
}
