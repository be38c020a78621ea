import path from 'node:path/posix';
import { parseCrs } from '../../../shared/crs/parse.ts';
import type { TraceOptions } from '../../../shared/footprint/options.ts';
import { assertSize, LIMITS } from '../../../shared/limits.ts';
import { InputError, type Advice } from '../../../shared/problem.ts';
import { timesBetween, type Times } from '../../../shared/stac/contents.ts';
import { toRfc3339 } from '../../../shared/stac/dates.ts';
import { mediaTypeOfName } from '../../../shared/stac/media-types.ts';
import type { Dataset, Located } from '../../datasets/dataset.ts';
import { NotGeospatial } from '../../datasets/format.ts';
import type { ByteSource } from '../../storage/common/storage.ts';
import { boxRound } from '../shapes/bounds.ts';
import { aboutLayers, layersMeant, type FeatureLayer } from '../shapes/layered.ts';
import { membersOf, type Member } from '../shapes/packed.ts';
import { outlinedBy } from '../shapes/shapes.ts';
import { pour } from '../shapes/text.ts';
import { readElements } from './elements.ts';
import { GpxListener } from './gpx.ts';
import { KmlListener } from './kml.ts';
import { Reading, type TrackLayer } from './layer.ts';

type Document = Omit<Member, 'head'>;
type Found = FeatureLayer & { position: number; read: TrackLayer };

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** Every KML in a KMZ, since GDAL and others write a doc.kml that only links to the rest. */
async function documentsIn(source: ByteSource): Promise<Document[]> {
  const members = await membersOf(source, /\.kml$/i);
  if (members.length === 0) throw new NotGeospatial('it is a zip with no KML in it');
  assertSize('its KML, once unpacked,', sizeOf(members), LIMITS.archiveBytes);
  return members;
}

const sizeOf = (documents: Document[]): number => documents.reduce((sum, { size }) => sum + size, 0);

/** Gives the name of the root element. */
async function readInto(reading: Reading, documents: Document[]): Promise<string> {
  let dialect = 'kml';
  for (const document of documents)
    await readElements(document, (root) => {
      if (root === 'gpx') dialect = root;
      if (root === 'gpx') return new GpxListener(reading);
      if (/^(kml|Document|Folder|Placemark)$/.test(root))
        return new KmlListener(reading, path.parse(document.name).name);
      throw new InputError(
        `it is neither KML nor GPX, since its root element is <${root}>`,
        'Check that it is the file you meant.',
        'unsupported-format',
      );
    });
  return dialect;
}

/** The layers that have features. A name that is taken gains a number, as in GDAL. */
function layersOf({ layers }: Reading): Found[] {
  const uses = new Map<string, number>();
  return layers.flatMap((read, position) => {
    if (read.featureCount === 0) return [];
    const use = (uses.get(read.name) ?? 0) + 1;
    uses.set(read.name, use);
    const columns = [...read.types, ['geometry', 'geometry']].map(([name, type]) => ({ name, type }));
    const name = use > 1 ? `${read.name} (#${use})` : read.name;
    return [{ name, featureCount: read.featureCount, columns, geometryName: 'geometry', position, read }];
  });
}

/** What a KML holds beside its placemarks, and how to catalog that. A link to a KML in the same KMZ is no loss. */
function unreadIn({ overlays, links }: Reading, documents: Document[]): { what: string; fix: string } | undefined {
  const own = new Set(documents.map(({ name }) => path.basename(name)));
  const isOwn = (href: string): boolean => !href.includes(':') && own.has(path.basename(href.replaceAll('\\', '/')));
  const outward = links.filter((href) => !isOwn(href)).length;
  const found = [
    overlays && [`${counted(overlays, 'image overlay')}`, 'Convert an overlay to GeoTIFF, as gdal_translate does.'],
    outward && [counted(outward, 'network link'), 'Links are not followed, so save what they lead to as KML files.'],
  ].filter((each) => each !== 0);
  return found.length > 0
    ? { what: found.map(([what]) => what).join(' and '), fix: found.map(([, fix]) => fix).join(' ') }
    : undefined;
}

function faultsOf(layers: TrackLayer[], kind: 'badPositions' | 'badTimes'): { count: number; first?: string } {
  const faults = layers.map((layer) => layer[kind]).filter(({ count }) => count > 0);
  return { count: faults.reduce((sum, { count }) => sum + count, 0), first: faults[0]?.first.slice(0, 80) };
}

function notesOn(layers: TrackLayer[]): Advice[] {
  const [positions, times, notes] = [faultsOf(layers, 'badPositions'), faultsOf(layers, 'badTimes'), [] as Advice[]];
  const fix = 'Give positions in degrees of WGS 84. In KML, the longitude comes first.';
  if (positions.count > 0 && layers.every(({ box }) => box[0] > box[2]))
    throw new InputError(`it has no position on Earth, and the first is ${positions.first}`, fix, 'invalid-geometry');
  if (positions.count > 0)
    notes.push({
      code: 'features-unplaced',
      cause: `its footprint leaves out ${counted(positions.count, 'position')} not on Earth, like ${positions.first}`,
      fix,
    });
  if (times.count > 0)
    notes.push({
      code: 'invalid-date',
      cause: `its times leave out ${counted(times.count, 'value')} that cannot be read, like “${times.first}”`,
      fix: 'Write times like 2024-05-31T09:30:00Z.',
    });
  return notes;
}

function timesOf(layers: TrackLayer[]): Times | undefined {
  const ends = layers.flatMap(({ span }) => span.filter(Number.isFinite)).toSorted((a, b) => a - b);
  return ends.length > 0 ? timesBetween(toRfc3339(ends[0]), toRfc3339(ends.at(-1)!)) : undefined;
}

export async function openTracks(
  { file }: Located,
  source: ByteSource,
  isZipped: boolean,
  options: TraceOptions,
): Promise<Dataset> {
  const documents: Document[] = isZipped
    ? await documentsIn(source)
    : [{ name: file.path, size: source.size, pour: (sink) => pour(source, sink) }];
  const reading = new Reading();
  const dialect = await readInto(reading, documents);
  const [all, unread] = [layersOf(reading), unreadIn(reading, documents)];
  if (unread && all.length === 0) throw new NotGeospatial(`it holds no placemarks, only ${unread.what}`, unread.fix);
  const layers = layersMeant(all, file, options);
  const [read, positions] = [layers.map((layer) => layer.read), new Set(layers.map(({ position }) => position))];
  const notes = notesOn(read);
  if (unread)
    notes.push({ code: 'part-not-read', cause: `its footprint leaves out its ${unread.what}`, fix: unread.fix });
  return {
    ...outlinedBy({
      // Both formats are in WGS 84 by definition.
      crs: parseCrs('EPSG:4326'),
      bytes: sizeOf(documents),
      box: boxRound(read.map(({ box }) => box)),
      each: async (visit) =>
        void (await readInto(new Reading((at) => (positions.has(at) ? visit : undefined)), documents)),
    }),
    ...aboutLayers(all, layers, file, { notes, times: timesOf(read) }),
    mediaType: mediaTypeOfName(isZipped ? 'kmz' : dialect),
    tags: reading.written ? { DATE: reading.written } : {},
  };
}
