import { parseCrs } from '../../../shared/crs/parse.ts';
import type { TraceOptions } from '../../../shared/footprint/options.ts';
import { LIMITS } from '../../../shared/limits.ts';
import { InputError, type Advice } from '../../../shared/problem.ts';
import { COG_TYPE, GEOTIFF_TYPE } from '../../../shared/stac/media-types.ts';
import { bandOf } from '../../datasets/bands.ts';
import type { Dataset, Located } from '../../datasets/dataset.ts';
import { gridOf, hasTies, readWorldFile, type Georeference } from '../../datasets/georeference.ts';
import { readRpcFile } from '../../datasets/rpc.ts';
import { rpcText, SIDECAR, sidecarOf, sidecarText } from '../../datasets/sidecars.ts';
import { dataTypeOf, type Image } from '../../pixels/image.ts';
import { layersOf, possibleNodata, type Pixels } from '../../pixels/validity.ts';
import type { ByteSource } from '../../storage/common/storage.ts';
import { readAuxXml, readMetadataTag, type Metadata } from './gdal-xml.ts';
import { georeferenceOf } from './georeference.ts';
import { imageOf } from './image.ts';
import { readTiff, TAG, type Directory, type Tiff } from './tiff/directory.ts';
import { internalMaskOf, isCloudOptimized, MASK, OVERVIEW } from './tiff/layout.ts';

/** Under GDAL's names for them. */
const TEXT_TAGS = Object.entries({
  DOCUMENTNAME: 269,
  IMAGEDESCRIPTION: 270,
  MAKE: 271,
  MODEL: 272,
  SOFTWARE: 305,
  DATETIME: TAG.dateTime,
  ARTIST: 315,
  HOSTCOMPUTER: 316,
  COPYRIGHT: 33432,
}).map(([name, tag]) => ({ name: `TIFFTAG_${name}`, tag }));

function textTagsOf(directory: Directory): Record<string, string> {
  const tags: Record<string, string> = {};
  for (const { name, tag } of TEXT_TAGS) tags[name] = directory.text(tag) ?? '';
  return tags;
}

/** GDAL honours alpha only as the last of two or four bands, of 8 or 16 bits. */
function alphaBandOf({ bands, bits, kind }: Image, directory: Directory): number | undefined {
  const extras = Array.from(directory.numbers(TAG.extraSamples) ?? []);
  const isAlpha = extras.at(-1) === 1 || extras.at(-1) === 2;
  return isAlpha && (bands === 2 || bands === 4) && kind === 'uint' && bits <= 16 ? bands - 1 : undefined;
}

export function pixelsOf(
  tiff: Tiff,
  metadata: Metadata,
  notes: Advice[] = [],
  image = imageOf(tiff, tiff.directories[0]),
): Pixels {
  const internal = internalMaskOf(tiff);
  const joint = metadata.dataset.NODATA_VALUES?.trim().split(/\s+/);
  const declared = tiff.directories[0].text(TAG.gdalNodata)?.trim() || undefined;
  return {
    image,
    mask: internal && imageOf(tiff, internal),
    nodata: Array.from({ length: image.bands }, (_, band) =>
      possibleNodata(dataTypeOf(image), metadata.bands[band]?.nodata ?? declared, notes),
    ),
    jointNodata: joint?.length === image.bands ? joint : undefined,
    alphaBand: alphaBandOf(image, tiff.directories[0]),
  };
}

export async function sidecarMask(source: ByteSource, { width, height }: Image): Promise<Image> {
  const tiff = await readTiff(source);
  const mask = tiff && imageOf(tiff, tiff.directories[0]);
  if (mask?.width === width && mask.height === height) return mask;
  throw new InputError(
    'its .msk file is not a TIFF of the same size',
    'Make the mask again, or rename it so that it is not read.',
    'invalid-sidecar',
  );
}

/** GDAL's order: `.aux.xml`, the file's own tags, a world file. A `.prj` file comes last, but an RPC file before the tag. */
async function georeferencesOf(located: Located, tiff: Tiff, aux: Georeference = {}): Promise<Georeference[]> {
  const own = georeferenceOf(tiff.directories[0]);
  const isTransformed = [aux, own].some((source) => source.transform && hasTies(source));
  const world = isTransformed ? undefined : await sidecarText(located, SIDECAR.world);
  const prj = await sidecarText(located, SIDECAR.prj);
  const sources = [aux, own, world ? readWorldFile(world) : {}, { crs: () => (prj ? parseCrs(prj) : undefined) }];
  const rpc =
    sources.some(hasTies) && (prj || tiff.directories[0].numbers(TAG.geoKeys) || hasTies(aux))
      ? undefined
      : await rpcText(located);
  return rpc === undefined ? sources : [{ rpc: readRpcFile(rpc) }, ...sources];
}

export async function openIfTiff(
  located: Located,
  source: ByteSource,
  options: TraceOptions,
): Promise<Dataset | undefined> {
  const tiff = await readTiff(source);
  if (!tiff) return undefined;
  const [main] = tiff.directories;
  // Pixels that cannot be decoded are found out before any is read, while another format can still take the file.
  const image = imageOf(tiff, main);
  let decoding: Promise<unknown> | undefined;
  const assertDecodable = (): Promise<unknown> => (decoding ??= image.decoder());
  if (options.shape !== 'extent') await assertDecodable();
  const auxText = await sidecarText(located, SIDECAR.aux);
  const aux = auxText ? readAuxXml(auxText) : undefined;
  const own = readMetadataTag(main.text(TAG.gdalMetadata));
  const metadata: Metadata = {
    dataset: Object.assign(textTagsOf(main), own.dataset, aux?.dataset),
    bands: Array.from({ length: Math.min(LIMITS.bands, main.number(TAG.samplesPerPixel) ?? 1) }, (_, band) => ({
      ...own.bands[band],
      ...aux?.bands[band],
    })),
  };
  const notes: Advice[] = [];
  const pixels = pixelsOf(tiff, metadata, notes, image);
  const maskFile = pixels.mask ? undefined : sidecarOf(located, SIDECAR.mask);
  let maskSource: ByteSource | undefined;
  const isUnmasked =
    !pixels.mask && !maskFile && !pixels.jointNodata && (pixels.alphaBand ?? pixels.nodata[0]) === undefined;
  return {
    grid: gridOf(image.width, image.height, await georeferencesOf(located, tiff, aux?.georeference), options),
    bands: metadata.bands.map((items, band) => bandOf(dataTypeOf(image), { ...items, nodata: pixels.nodata[band] })),
    mediaType: isCloudOptimized(tiff) ? COG_TYPE : GEOTIFF_TYPE,
    tags: metadata.dataset,
    notes,
    async layers(chosen) {
      if (maskFile) pixels.mask ??= await sidecarMask((maskSource = await located.storage.open(maskFile)), image);
      const layers = layersOf(pixels, chosen);
      if (layers.length > 0) await assertDecodable();
      return layers;
    },
    async pixels() {
      await assertDecodable();
      if (maskFile) pixels.mask ??= await sidecarMask((maskSource = await located.storage.open(maskFile)), image);
      const reduced = (kind: number): Image[] =>
        tiff.directories
          .filter((directory) => directory.number(TAG.subfileType) === kind)
          .map((directory) => imageOf(tiff, directory))
          .sort((a, b) => b.width - a.width);
      return { ...pixels, overviews: reduced(OVERVIEW), maskOverviews: reduced(OVERVIEW | MASK) };
    },
    unmasked: async () => (isUnmasked ? image : undefined),
    close: () => maskSource?.close(),
  };
}
