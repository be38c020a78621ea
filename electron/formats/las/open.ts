import { parseCrs } from '../../../shared/crs/parse.ts';
import type { TraceOptions } from '../../../shared/footprint/options.ts';
import { boxRing } from '../../../shared/geometry/ring.ts';
import { InputError, type Advice } from '../../../shared/problem.ts';
import { timesBetween, type Times } from '../../../shared/stac/contents.ts';
import { toRfc3339 } from '../../../shared/stac/dates.ts';
import type { Dataset, Located } from '../../datasets/dataset.ts';
import { crsOf } from '../../datasets/georeference.ts';
import { SIDECAR, sidecarText } from '../../datasets/sidecars.ts';
import type { ByteSource } from '../../storage/common/storage.ts';
import type { Visit } from '../shapes/scatter.ts';
import { outlinedBy, WHOLE_READ_BYTES } from '../shapes/shapes.ts';
import { dimensionsOf, timeOffsetOf } from './dimensions.ts';
import { crsIn, readHeader, type Header } from './header.ts';
import { canReadAll, eachPoint, MAX_LAZ_BYTES } from './points.ts';
import { assertWhole, countStrays, explainStrays } from './whole.ts';

/** LAS counts seconds from a billion after the start of GPS time. */
const TIME_ORIGIN = Date.UTC(1980, 0, 6) + 1e12;
const WEEK_SECONDS = 604_800;
/** The months that began with a leap second, by which GPS time has run ahead. There were 13 before these. */
const LEAPS = ['2006-01', '2009-01', '2012-07', '2015-07', '2017-01'].map(Date.parse);

function instantOf(seconds: number): string {
  const gps = TIME_ORIGIN + Math.round(1000 * seconds);
  return toRfc3339(gps - 1000 * (13 + LEAPS.filter((leap) => leap < gps).length));
}

/** When it was flown, where the points say so and that takes little reading. */
async function timesOf(source: ByteSource, header: Header): Promise<Times | undefined> {
  const [offset, copc] = [timeOffsetOf(header), header.records.get('copc 1')];
  if (!offset || !header.hasAbsoluteTimes || header.obstacle) return undefined;
  let [first, last] = [Infinity, -Infinity];
  if (source.size <= WHOLE_READ_BYTES)
    await eachPoint(source, header, false, (points) => {
      for (let at = offset; at < points.length; at += header.pointBytes) {
        const seconds = points.readDoubleLE(at);
        if (seconds) [first, last] = [Math.min(first, seconds), Math.max(last, seconds)];
      }
    });
  else if (copc) [first, last] = [copc.readDoubleLE(56), copc.readDoubleLE(64)];
  // Many writers set the flag over times of the week.
  const isOfWeek = first >= 0 && last <= WEEK_SECONDS;
  const isPossible = first <= last && first > -5e8 && TIME_ORIGIN + 1000 * last < Date.UTC(2100, 0);
  return isPossible && !isOfWeek ? timesBetween(instantOf(first), instantOf(last)) : undefined;
}

const CONVERT_TO_LAS = 'Decompress it to LAS, with laszip or pdal translate, for the hull and the times of its points.';

const notDecompressed = (obstacle: string): Advice => ({
  code: 'footprint-adjusted',
  cause: `it is LAZ of ${obstacle}, so its points are not read, and its footprint is the box in its header`,
  fix: CONVERT_TO_LAS,
});

function visitBox({ box, obstacle }: Header, visit: Visit): void {
  if (!(box.some(Boolean) && box[0] <= box[2] && box[1] <= box[3]))
    throw new InputError(
      `it is LAZ of ${obstacle}, so its points cannot be read, and its header has no box`,
      CONVERT_TO_LAS,
      'unsupported-format',
    );
  visit(boxRing(box).flat(), 'points');
}

/** x, y, x, y and so on. */
function coordinatesOf(points: Buffer, { pointBytes, scale, offset }: Header): Float64Array {
  const xy = new Float64Array((2 * points.length) / pointBytes);
  for (let i = 0; i < xy.length; i++)
    xy[i] = points.readInt32LE((i >> 1) * pointBytes + 4 * (i & 1)) * scale[i & 1] + offset[i & 1];
  return xy;
}

export async function openLas(located: Located, source: ByteSource, options: TraceOptions): Promise<Dataset> {
  const [header, prj] = [await readHeader(source), await sidecarText(located, SIDECAR.prj)];
  const { count, box, heights, obstacle } = header;
  if (count === 0) throw new InputError('it holds no points', 'Filter it out.', 'no-features');
  await assertWhole(source, header);
  const crs = crsOf([{ crs: () => crsIn(header) }, { crs: () => (prj ? parseCrs(prj) : undefined) }], options);
  let stale: Advice | undefined;
  const each = async (visit: Visit): Promise<void> => {
    if (obstacle) return visitBox(header, visit);
    if (!canReadAll(source, header))
      throw new InputError(
        `its points must be read for its footprint, and it is LAZ of over ${MAX_LAZ_BYTES / 1e6} MB`,
        'Save it as COPC, or in smaller tiles.',
        'over-limit',
      );
    let strays = 0;
    await eachPoint(source, header, false, (points) => {
      const xy = coordinatesOf(points, header);
      strays += countStrays(xy, header);
      visit(xy, 'points');
    });
    stale = strays > 0 ? await explainStrays(source, header, strays) : undefined;
  };
  const some = async (visit: Visit): Promise<void> => {
    if (obstacle) visitBox(header, visit);
    else if (canReadAll(source, header))
      await eachPoint(source, header, true, (points) => visit(coordinatesOf(points, header), 'points'));
  };
  const encoding = header.records.has('copc 1') ? 'laszip+copc' : header.isCompressed ? 'laszip' : 'las';
  const ranges = { X: [box[0], box[2]], Y: [box[1], box[3]], Z: heights };
  return {
    ...outlinedBy({ crs, bytes: source.size, box, each, some }),
    mediaType: `application/vnd.${encoding}`,
    bands: [],
    tags: header.created ? { DATE: header.created } : {},
    notes: obstacle && options.shape !== 'extent' ? [notDecompressed(obstacle)] : [],
    async contents(notes) {
      if (stale) notes.push(stale);
      return {
        times: await timesOf(source, header),
        fields: {
          'pc:count': count,
          'pc:type': 'lidar',
          'pc:schemas': dimensionsOf(header),
          'pc:statistics': Object.entries(ranges).map(([name, [minimum, maximum]], position) => ({
            name,
            position,
            count,
            minimum,
            maximum,
          })),
        },
      };
    },
  };
}
