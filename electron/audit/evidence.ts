import { fit, type Footprint } from '../../shared/footprint/fit.ts';
import type { TraceOptions } from '../../shared/footprint/options.ts';
import { fittedTraces } from '../../shared/footprint/spots.ts';
import type { Grid, Trace } from '../../shared/footprint/trace.ts';
import type { FootprintRecord } from '../../shared/items/footprint-record.ts';
import { isQualityLayer } from '../../shared/items/quality.ts';
import type { Band } from '../../shared/items/item-draft.ts';
import { assetsOf, type StacAsset, type StacDocument } from '../../shared/stac/document.ts';
import { nameInHref } from '../../shared/stac/hrefs.ts';
import { nodataOfBand, statedNodataOf } from '../../shared/stac/nodata.ts';
import { companionKind } from '../../shared/values/file-kinds.ts';
import { footprintRecordOf, isAside, type OpenAsset } from '../edit/open-asset.ts';
import { isPhotoFile } from '../formats/names.ts';
import { readRaster } from '../items/read-raster.ts';
import type { SkippedCheck } from './fault.ts';
import { groundOf, type Evidence, type Ground } from './ground.ts';

/** An asset whose header has been read. */
export interface OpenedAsset extends Omit<OpenAsset, 'dataset'> {
  key: string;
  asset: StacAsset;
  grid: Grid;
  /** False for a cube, layers, features or points, whose bands are not the catalog's. */
  isImage: boolean;
  bands: Band[];
}

/** How an Item's assets have fared so far. */
interface AssetFiles {
  opened: OpenedAsset[];
  unread: Set<string>;
  unchecked: SkippedCheck[];
  fail(key: string, asset: StacAsset, error: unknown): void;
}

/** True when an asset's roles and href suggest data. Its file is not opened. */
export const mayHoldData = (asset: StacAsset): boolean =>
  !isAside(asset) && (Boolean(asset.roles?.includes?.('data')) || !companionKind(nameInHref(asset.href)));

/**
 * A stated nodata value counts for bands that declare none. A value that contradicts the file is a finding of its own.
 */
async function traceOf(item: StacDocument, opened: OpenedAsset, options: TraceOptions): Promise<Trace> {
  const { asset, located, opening, bands, isImage } = opened;
  const stated = statedNodataOf(asset, item.properties);
  const inForce =
    stated && isImage
      ? {
          bands: bands.map(({ nodata }, at) => (nodata === undefined ? (nodataOfBand(stated, at) ?? null) : null)),
          item: stated.item,
        }
      : stated;
  return (await readRaster(located, { ...options, ...opening, stated_no_data: inForce })).trace;
}

/** Undefined unless every asset that the record names can be traced. */
async function remade(item: StacDocument, record: FootprintRecord, files: AssetFiles): Promise<Footprint | undefined> {
  const traces: Trace[] = [];
  for (const key of record.assets ?? []) {
    const opened = files.opened.find((each) => each.key === key);
    if (!opened) return undefined;
    try {
      traces.push(await traceOf(item, opened, record));
    } catch {
      // The usual tracing follows, and reports a file that cannot be read.
      return undefined;
    }
  }
  try {
    return traces.length > 0 ? fit(traces, record) : undefined;
  } catch {
    // The files have changed so that these options give no footprint.
    return undefined;
  }
}

async function* groundsOf(item: StacDocument, traced: OpenedAsset[], files: AssetFiles): AsyncGenerator<Ground> {
  const read: OpenedAsset[] = [];
  const photos: Trace[] = [];
  for (const opened of traced) {
    try {
      const trace = await traceOf(item, opened, { shape: 'outline', bands: opened.isImage ? 'all' : undefined });
      if (trace.spots) photos.push(trace);
      else yield groundOf(trace);
      read.push(opened);
    } catch (error) {
      files.fail(opened.key, opened.asset, error);
    }
  }
  // A footprint must hold every photo, where one band of a scene bears it out.
  if (photos.length > 0) yield groundOf(fittedTraces(photos, {})[0]);
  // A footprint is that of the first band unless more are asked for, and other bands may reach further.
  for (const opened of read.filter(({ isImage, bands }) => isImage && bands.length > 1)) {
    const trace = await traceOf(item, opened, { shape: 'outline' }).catch(() => undefined);
    if (trace) yield groundOf(trace);
  }
}

/** What the files that could be opened show of an Item's footprint, and what they leave open. */
export async function evidenceOf(item: StacDocument, files: AssetFiles): Promise<Evidence> {
  const record = footprintRecordOf(item);
  const isOpened = (key: string): boolean => files.opened.some((each) => each.key === key);
  const main = assetsOf(item).filter(([key, asset]) =>
    isOpened(key) ? !isAside(asset) : files.unread.has(key) && mayHoldData(asset),
  );
  const data = main.filter(([key, { roles }]) => !isQualityLayer(key, roles));
  const keys = (data.length > 0 ? data : main).map(([key]) => key);
  const traced = files.opened.filter(({ key }) => keys.includes(key));
  const borrower = traced.find(({ isCrsBorrowed }) => isCrsBorrowed);
  return {
    remade: record && (await remade(item, record, files)),
    grounds: groundsOf(item, traced, files),
    isOfPhotos: traced.every(({ located }) => isPhotoFile(located.file)),
    gap() {
      const unread = [...files.unread].filter((key) => keys.includes(key) || record?.assets?.includes(key));
      return unread.length > 0 ? `the data of ${unread.join(' and ')} could not be read` : undefined;
    },
    excess: traced.find(({ doubt }) => doubt)?.doubt,
    doubt: borrower && `the file of ${borrower.key} has no CRS, and the Item’s CRS may be what is wrong`,
    onUnchecked: (reason) => void files.unchecked.push({ reason }),
  };
}
