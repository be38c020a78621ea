import fs from 'node:fs';
import type { Unchecked } from '../../shared/api/catalog-work.ts';
import type { TraceOptions } from '../../shared/footprint/options.ts';
import type { Grid } from '../../shared/footprint/trace.ts';
import { isQualityLayer } from '../../shared/items/quality.ts';
import { InputError, messageOf } from '../../shared/problem.ts';
import { assetsOf, type StacAsset } from '../../shared/stac/document.ts';
import { isUrl } from '../../shared/stac/hrefs.ts';
import { GEOTIFF_TYPE } from '../../shared/stac/media-types.ts';
import { nodataInStac } from '../datasets/bands.ts';
import type { Located } from '../datasets/dataset.ts';
import { NotGeospatial } from '../datasets/format.ts';
import type { Node } from '../documents/tree.ts';
import { formatOf } from '../formats/names.ts';
import { openDataset } from '../formats/open.ts';
import { readRaster } from '../items/read-raster.ts';
import { parseNodata } from '../pixels/validity.ts';
import { fileNamedBy } from '../sources/files/named-file.ts';
import { withoutSecrets } from '../storage/common/secrets.ts';
import { faultsOfBands, statedNodataOf } from './bands.ts';
import { faultIn, type Fault, type Fields } from './fault.ts';
import { faultsOfFile } from './file.ts';
import { faultsOfGrid } from './grid.ts';
import { faultsOfGround, groundOf } from './ground.ts';

export interface Verdict {
  faults: Fault[];
  unchecked: Omit<Unchecked, 'item'>[];
}

/** An asset whose header has been read. */
interface Opened {
  key: string;
  asset: StacAsset;
  located: Located;
  grid: Grid;
  /** False for a cube, layers, features or points, whose bands are not the catalog's. */
  isImage: boolean;
  hasNodata: boolean;
}

const SIDE_ROLES = ['thumbnail', 'overview', 'metadata', 'graphic', 'index'];

const isAside = ({ roles }: StacAsset): boolean =>
  Array.isArray(roles) && !roles.includes('data') && roles.some((role) => SIDE_ROLES.includes(role));

class AssetAudit implements Verdict {
  readonly faults: Fault[] = [];
  readonly unchecked: Verdict['unchecked'] = [];
  readonly opened: Opened[] = [];

  constructor(private readonly node: Node) {}

  skipper(asset: string): (reason: unknown) => void {
    return (reason) => void this.unchecked.push({ asset, reason: withoutSecrets(messageOf(reason)) });
  }

  add(asset: string, faults: Fault[]): void {
    this.faults.push(...faults.map((fault) => ({ asset, ...fault })));
  }

  /** A file that is not what it should be is a fault. Any other failure leaves it unchecked. */
  fail(key: string, asset: StacAsset, error: unknown): void {
    if (error instanceof InputError && /damaged or cut short|^it is empty/.test(error.message))
      this.add(key, [
        { field: 'href', stated: withoutSecrets(asset.href), actual: error.message, cause: 'leads to a damaged file' },
      ]);
    else if (!(error instanceof NotGeospatial)) this.skipper(key)(error);
  }

  async check(key: string, asset: StacAsset): Promise<void> {
    const { reader, location } = this.node;
    const target = await reader.settled(reader.resolve(location, asset.href));
    const located = await fileNamedBy(reader.storeOf(target.replace(/(\.\w+)\/$/, '$1')));
    if (!located) {
      if (isUrl(target) ? target.endsWith('/') : fs.existsSync(target)) return this.skipper(key)('it is a folder');
      return this.add(key, [
        { field: 'href', stated: withoutSecrets(asset.href), actual: 'no such file', cause: 'is dead' },
      ]);
    }
    this.add(key, await faultsOfFile(asset, located, this.skipper(key)));
    const isData = formatOf(located.file) ?? /tiff|jp2/.test(String(asset.type));
    if (isData && this.node.kind === 'Item' && (!isAside(asset) || /cloud-optimized/.test(String(asset.type))))
      await this.readHeader(key, asset, located);
  }

  private async readHeader(key: string, asset: StacAsset, located: Located): Promise<void> {
    const dataset = await openDataset(located, { shape: 'extent' });
    try {
      const grid = 'grid' in dataset ? dataset.grid : (await dataset.outline({ shape: 'extent' })).grid;
      const [isImage, isTiff] = [!dataset.contents && dataset.bands.length > 0, dataset.mediaType.includes('tiff')];
      const pixels = isTiff && 'grid' in dataset ? await dataset.pixels?.() : undefined;
      // One tile needs no overviews.
      const isOneTile = pixels?.image.isTiled && pixels.image.columns * pixels.image.rows === 1;
      if (dataset.mediaType === GEOTIFF_TYPE && /cloud-optimized/.test(String(asset.type)) && !isOneTile)
        this.add(key, [faultIn(asset, 'type', GEOTIFF_TYPE, 'says cloud-optimized, which the file is not')]);
      if (isImage) this.add(key, faultsOfBands(asset, dataset.bands, pixels?.alphaBand !== undefined));
      this.opened.push({ key, asset, located, grid, isImage, hasNodata: dataset.bands[0]?.nodata !== undefined });
    } finally {
      dataset.close();
    }
  }
}

function checkGrids(audit: AssetAudit, properties: Fields): void {
  const inherits = ({ asset }: Opened, field: string): boolean =>
    !(field in asset) && !isAside(asset) && !(/code|epsg/.test(field) && 'proj:wkt2' in asset);
  const found = audit.opened.map((each) => {
    const holderOf = (field: string): Fields | undefined =>
      field in each.asset ? each.asset : inherits(each, field) ? properties : undefined;
    return faultsOfGrid(holderOf, each.grid, !each.isImage, audit.skipper(each.key));
  });
  for (const [at, each] of audit.opened.entries())
    for (const fault of found[at]) {
      const { field, actual } = fault;
      const agrees = (faults: Fault[]): boolean =>
        faults.some((other) => other.field === field && String(other.actual) === String(actual));
      // What the Item states for all is corrected there only if it is wrong for all alike.
      const isForAll = audit.opened.every((other, i) => !inherits(other, field) || agrees(found[i]));
      audit.add(each.key, [isForAll ? fault : { ...fault, correct: () => void (each.asset[field] = actual) }]);
    }
}

async function* groundsOf(audit: AssetAudit): AsyncGenerator<ReturnType<typeof groundOf>> {
  const main = audit.opened.filter(({ asset }) => !isAside(asset));
  const data = main.filter(({ key, asset }) => !isQualityLayer(key, asset.roles));
  for (const { key, asset, located, isImage, hasNodata } of data.length > 0 ? data : main) {
    const stated = hasNodata || !isImage ? undefined : (statedNodataOf(asset) ?? undefined);
    const options: TraceOptions = {
      shape: 'outline',
      bands: isImage ? 'all' : undefined,
      no_data: stated === undefined ? undefined : nodataInStac(parseNodata(String(stated))),
    };
    try {
      yield groundOf((await readRaster(located, options)).trace);
    } catch (error) {
      audit.fail(key, asset, error);
    }
  }
}

/** Compares a document with the files of its assets. Pixels are read only for an Item's footprint. */
export async function auditAssets(node: Node): Promise<Verdict> {
  const [audit, { document }] = [new AssetAudit(node), node];
  for (const [key, asset] of assetsOf(document))
    await audit.check(key, asset).catch((error: unknown) => audit.fail(key, asset, error));
  if (node.kind !== 'Item') return audit;
  checkGrids(audit, document.properties ?? {});
  try {
    audit.faults.push(...(await faultsOfGround(document, groundsOf(audit))));
  } catch (error) {
    audit.unchecked.push({ reason: `its geometry cannot be compared (${messageOf(error)})` });
  }
  if (audit.opened.length === 0 && audit.unchecked.length + audit.faults.length === 0)
    audit.unchecked.push({ reason: 'none of its assets holds data to compare its footprint with' });
  return audit;
}
