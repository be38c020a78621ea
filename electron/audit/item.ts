import fs from 'node:fs';
import { hasCode, InputError, messageOf } from '../../shared/problem.ts';
import { DATA_KINDS } from '../../shared/recipe/item-schema.ts';
import { assetsOf, type StacAsset, type StacDocument } from '../../shared/stac/document.ts';
import { isUrl } from '../../shared/stac/hrefs.ts';
import { GEOTIFF_TYPE } from '../../shared/stac/media-types.ts';
import type { Located } from '../datasets/dataset.ts';
import type { Node } from '../documents/tree.ts';
import { isAside, openAsset, showsNoGround } from '../edit/open-asset.ts';
import { lookedAt } from '../formats/look.ts';
import { formatOf } from '../formats/names.ts';
import { fileNamedBy } from '../sources/files/named-file.ts';
import { withoutSecrets } from '../storage/common/secrets.ts';
import { bandsInForce, faultsOfBands } from './bands.ts';
import { evidenceOf, mayHoldData, type OpenedAsset } from './evidence.ts';
import { faultIn, faultsAsData, type DocumentFault, type Fault, type Fields, type SkippedCheck } from './fault.ts';
import { faultsOfFile } from './file.ts';
import { faultsOfGrid } from './grid.ts';
import { faultsOfGround } from './ground.ts';

export interface DocumentAudit {
  faults: DocumentFault[];
  unchecked: SkippedCheck[];
}

class AssetAudit {
  readonly faults: Fault[] = [];
  readonly unchecked: DocumentAudit['unchecked'] = [];
  readonly opened: OpenedAsset[] = [];
  /** The keys of the assets whose files may hold data that could not be read. */
  readonly unread = new Set<string>();

  constructor(private readonly node: Node) {}

  uncheckedFor(asset: string): (reason: unknown) => void {
    return (reason) =>
      void this.unchecked.push({
        asset,
        reason: withoutSecrets(messageOf(reason)),
        ...(reason instanceof InputError && { code: reason.code }),
      });
  }

  add(asset: string, faults: Fault[]): void {
    this.faults.push(...faults.map((fault) => ({ asset, ...fault })));
  }

  /** A file that is not what it should be is a fault. Any other failure leaves it unchecked. */
  fail(key: string, asset: StacAsset, error: unknown): void {
    if (!showsNoGround(error)) this.unread.add(key);
    if (hasCode(error, 'damaged-file', 'empty-file'))
      this.add(key, [
        {
          code: error.code,
          field: 'href',
          stated: withoutSecrets(asset.href),
          actual: error.message,
          cause: 'leads to a damaged file',
        },
      ]);
    else if (!hasCode(error, 'not-geospatial')) this.uncheckedFor(key)(error);
  }

  async check(key: string, asset: StacAsset): Promise<void> {
    const { reader, location } = this.node;
    const target = await reader.settled(reader.resolve(location, asset.href));
    const located = await fileNamedBy(reader.storeOf(target.replace(/(\.\w+)\/$/, '$1')));
    if (!located) {
      this.unread.add(key);
      if (isUrl(target) ? target.endsWith('/') : fs.existsSync(target)) return this.uncheckedFor(key)('it is a folder');
      return this.add(key, [
        {
          code: 'dead-link',
          field: 'href',
          stated: withoutSecrets(asset.href),
          actual: 'no such file',
          cause: 'is dead',
        },
      ]);
    }
    this.add(key, await faultsOfFile(asset, located, this.uncheckedFor(key)));
    const file = asset.roles?.includes?.('data') ? await lookedAt(located, DATA_KINDS) : located.file;
    const isData = formatOf(file) ?? /tiff|jp2/.test(String(asset.type));
    if (isData && this.node.kind === 'Item' && (!isAside(asset) || /cloud-optimized/.test(String(asset.type))))
      await this.readHeader(key, asset, { ...located, file });
  }

  private async readHeader(key: string, asset: StacAsset, whole: Located): Promise<void> {
    const { dataset, ...meant } = await openAsset(this.node.document, asset, whole);
    try {
      if (meant.isOfPart) return this.leaveOut(key, meant.doubt!);
      const grid = 'grid' in dataset ? dataset.grid : (await dataset.outline({ shape: 'extent' })).grid;
      const isImage = !dataset.contents && dataset.bands.length > 0;
      const isTiff = dataset.mediaType.includes('tiff');
      const pixels = isTiff && 'grid' in dataset ? await dataset.pixels?.() : undefined;
      // One tile needs no overviews.
      const isOneTile = pixels?.image.isTiled && pixels.image.columns * pixels.image.rows === 1;
      if (dataset.mediaType === GEOTIFF_TYPE && /cloud-optimized/.test(String(asset.type)) && !isOneTile)
        this.add(key, [faultIn(asset, 'type', GEOTIFF_TYPE, 'says cloud-optimized, which the file is not')]);
      const bands = bandsInForce(asset, dataset.bands);
      if (isImage) this.add(key, faultsOfBands(asset, bands, pixels?.alphaBand !== undefined));
      this.opened.push({ ...meant, key, asset, grid, isImage, bands });
    } finally {
      dataset.close();
    }
  }

  private leaveOut(key: string, reason: string): void {
    this.unread.add(key);
    this.uncheckedFor(key)(reason);
  }
}

function checkGrids(audit: AssetAudit, item: StacDocument): void {
  const properties: Fields = item.properties ?? {};
  const unread = assetsOf(item).filter(([key, asset]) => audit.unread.has(key) && mayHoldData(asset));
  const inherits = ({ asset }: Pick<OpenedAsset, 'asset'>, field: string): boolean =>
    !(field in asset) && !isAside(asset) && !(/code|epsg/.test(field) && 'proj:wkt2' in asset);
  const found = audit.opened.map((each) => {
    const holderOf = (field: string): Fields | undefined =>
      field in each.asset ? each.asset : inherits(each, field) ? properties : undefined;
    const faults = faultsOfGrid(holderOf, each.grid, !each.isImage, audit.uncheckedFor(each.key));
    if (!each.doubt || faults.length === 0) return faults;
    // Another variable or layer may have the grid that is stated.
    audit.uncheckedFor(each.key)(
      `its ${faults.map(({ field }) => field).join(' and ')} cannot be judged, since ${each.doubt}`,
    );
    return [];
  });
  for (const [at, each] of audit.opened.entries())
    for (const fault of found[at]) {
      const { field, actual } = fault;
      const agrees = (faults: Fault[]): boolean =>
        faults.some((other) => other.field === field && String(other.actual) === String(actual));
      // What the Item states for all is corrected there only if it is wrong for all alike.
      const isForAll =
        !unread.some(([, asset]) => inherits({ asset }, field)) &&
        audit.opened.every((other, i) => !inherits(other, field) || agrees(found[i]));
      audit.add(each.key, [isForAll ? fault : { ...fault, writes: [[each.asset, field, actual]] }]);
    }
}

async function checkPlace(audit: AssetAudit, item: StacDocument): Promise<void> {
  try {
    audit.faults.push(...(await faultsOfGround(item, await evidenceOf(item, audit))));
  } catch (error) {
    audit.unchecked.push({ reason: `its geometry cannot be compared (${messageOf(error)})` });
  }
  if (audit.opened.length === 0 && audit.unchecked.length + audit.faults.length === 0)
    audit.unchecked.push({ reason: 'none of its assets holds data to compare its footprint with' });
}

/** Compares a document with the files of its assets. Pixels are read only for an Item's footprint. */
export async function auditAssets(node: Node): Promise<DocumentAudit> {
  const audit = new AssetAudit(node);
  const { document } = node;
  for (const [key, asset] of assetsOf(document))
    await audit.check(key, asset).catch((error: unknown) => audit.fail(key, asset, error));
  if (node.kind === 'Item') {
    checkGrids(audit, document);
    await checkPlace(audit, document);
  }
  return { faults: faultsAsData(document, audit.faults), unchecked: audit.unchecked };
}
