import { traceOfSpots } from '../../../shared/footprint/spots.ts';
import { Unplaced, type Advice } from '../../../shared/problem.ts';
import { mediaTypeOfName } from '../../../shared/stac/media-types.ts';
import type { Dataset, Located } from '../../datasets/dataset.ts';
import type { ByteSource } from '../../storage/common/storage.ts';
import { sketcherOf } from '../shapes/sketch.ts';
import { cameraOf } from './camera.ts';
import type { Container } from './container.ts';
import { cameraFields } from './fields.ts';
import { cornersOf, projectorOf } from './ground.ts';
import type { UprightPicture } from './picture.ts';
import { positionOf } from './position.ts';
import { isPhoto, isPlacedBySidecar } from './recognise.ts';
import { readTags } from './tags.ts';
import { timeOf } from './time.ts';

/** The longer side of a photo as it is laid on the map, in pixels. */
const DRAPED_SIDE = 1536;

const ZONE_UNKNOWN: Advice = {
  code: 'unknown-time-zone',
  field: 'properties.datetime',
  cause: 'the camera’s clock has no time zone, so its time is written as if it were UTC',
  fix: 'If the hour matters, write the zone into the photos, as exiftool -OffsetTimeOriginal=+02:00 does.',
};

const onlyPoint = (reason: string): Advice => ({
  code: 'photo-not-projected',
  cause: `${reason}, so the camera’s position stands for its footprint`,
  fix: 'If you need the ground that it shows, georeference it with a world file.',
});

/** Undefined for a picture that is a raster, or no photo. `isKnown` is true once its name or a listing has told. */
export async function openPhoto(
  located: Located,
  source: ByteSource,
  container: Container,
  isKnown: boolean,
): Promise<Dataset | undefined> {
  if (isKnown ? await isPlacedBySidecar(located) : !(await isPhoto(located, source, container))) return undefined;
  const tags = await readTags(source, container);
  const position = positionOf(tags);
  if (typeof position === 'string')
    throw new Unplaced(
      `${position}, and nothing else ties its pixels to the ground`,
      'Geotag it, as exiftool -geotag does from a GPX track, or add a world file.',
      'no-georeference',
    );
  const stated = cameraOf(tags);
  const corners = typeof stated === 'object' ? cornersOf(stated, position) : undefined;
  const camera = typeof stated === 'object' && corners ? stated : undefined;
  const trace = traceOfSpots(corners ?? [position]);
  const reason = typeof stated === 'object' ? !corners && 'its view reaches the horizon' : stated;
  const upright = async (side: number): Promise<UprightPicture | undefined> =>
    (await import('./picture.ts')).UprightPicture.read(source, container, tags, side);
  return {
    mediaType:
      container === 'tiff' && /\.dng$/i.test(located.file.path) ? mediaTypeOfName('.dng') : `image/${container}`,
    bands: [],
    tags: tags.all,
    notes: [...tags.notes, ...(reason ? [onlyPoint(reason)] : [])],
    outline: async () => trace,
    async contents(notes) {
      const { datetime, isZoneKnown = true } = timeOf(tags) ?? {};
      if (!isZoneKnown) notes.push(ZONE_UNKNOWN);
      return {
        fields: {
          datetime,
          'photo:time_zone': isZoneKnown ? undefined : 'unknown',
          ...cameraFields(tags, position, camera),
        },
        times: datetime === undefined ? undefined : { datetime, properties: {} },
      };
    },
    picture: async (side) =>
      container === 'tiff'
        ? (await import('./picture.ts')).pictureOfTiff(source, trace.grid)
        : (await upright(side))?.whole(trace.grid, side),
    async sketch() {
      const picture = camera && (await upright(DRAPED_SIDE));
      if (picture) return picture.drawnOn(trace.grid, DRAPED_SIDE, projectorOf(camera, position));
      const { draw, sketch } = sketcherOf(trace.grid);
      draw(position, 'points');
      return sketch;
    },
  };
}
