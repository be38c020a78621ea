import type { Crs } from '../../../shared/crs/crs.ts';
import { withDatumShift } from '../../../shared/crs/epsg.ts';
import { parseCrs } from '../../../shared/crs/parse.ts';
import { projectorFor } from '../../../shared/crs/projector.ts';
import type { TraceOptions } from '../../../shared/footprint/options.ts';
import type { Box } from '../../../shared/geometry/ring.ts';
import { mediaTypeOfName } from '../../../shared/stac/media-types.ts';
import type { Dataset, Located } from '../../datasets/dataset.ts';
import { NotGeospatial } from '../../datasets/format.ts';
import { SIDECAR, sidecarText } from '../../datasets/sidecars.ts';
import type { ByteSource } from '../../storage/common/storage.ts';
import { gdal } from '../gdal/format.ts';
import { boxRound } from '../shapes/bounds.ts';
import { aboutLayers, layersMeant, type FeatureLayer } from '../shapes/layered.ts';
import type { Visit } from '../shapes/scatter.ts';
import { outlinedBy } from '../shapes/shapes.ts';
import { startsAsGrid } from './grid.ts';
import { placingOf } from './placing.ts';
import { eachRow, sheetsOf, type Sheet } from './sheets.ts';
import { judge, surveyOf, type Survey } from './survey.ts';
import { timesOfSheets } from './times.ts';

type SheetLayer = FeatureLayer & { sheet: Sheet; survey: Survey };

async function layersOf(sheets: Sheet[]): Promise<SheetLayer[]> {
  const layers: SheetLayer[] = [];
  if (sheets.length === 0)
    throw new NotGeospatial(
      'it is a table with no coordinates',
      'If it has some, head them lon and lat, x and y, easting and northing, or WKT.',
    );
  for (const sheet of sheets) {
    const survey = await surveyOf(sheet);
    const { rowCount: featureCount, columns } = survey;
    const geometryName = columns.find(({ type }) => type === 'geometry')?.name;
    if (featureCount > 0)
      layers.push({ name: sheet.name ?? 'table', featureCount, columns, geometryName, sheet, survey });
  }
  return layers;
}

/** For sheets that are not all in one CRS. */
function inDegrees(crs: Crs, [x, y]: Box, visit: Visit): Visit {
  const projector = projectorFor(withDatumShift(crs, [x, y]));
  return (xy, form) => {
    const lonLat: number[] = [];
    for (let at = 0; at < xy.length; at += 2) lonLat.push(...(projector.toLonLat(xy[at], xy[at + 1]) ?? []));
    visit(lonLat, form);
  };
}

export async function openTable(located: Located, source: ByteSource, options: TraceOptions): Promise<Dataset> {
  const sheets = await sheetsOf(source, options.encoding);
  // A file that no listing took as a table may be an XYZ raster, which has no CRS of its own.
  if (!located.file.format && options.crs && (sheets.length === 0 || (await startsAsGrid(sheets[0])))) {
    const raster = await gdal.open(located, source, options).catch(() => undefined);
    if (raster) return raster;
  }
  const [all, prj] = [await layersOf(sheets), await sidecarText(located, SIDECAR.prj)];
  const layers = layersMeant(all, located.file, options);
  const placed = layers.map(({ sheet, survey }) => {
    const placing = placingOf(sheet, survey, prj, options);
    return { ...placing, sheet, box: boxRound(placing.usable.map((verdict) => survey.tallies[verdict].box)) };
  });
  const isMixed = new Set(placed.map(({ crs }) => JSON.stringify(crs))).size > 1;
  const { times, notes } = timesOfSheets(layers.flatMap(({ survey }) => survey.times ?? []));
  return {
    ...outlinedBy({
      crs: isMixed ? parseCrs('EPSG:4326') : placed[0].crs,
      bytes: source.size,
      box: isMixed ? undefined : boxRound(placed.map(({ box }) => box)),
      async each(visit) {
        for (const { sheet, usable, crs, box } of placed) {
          const own = isMixed ? inDegrees(crs, box, visit) : visit;
          await eachRow(sheet, (row, isLast) => {
            const [verdict, position] = judge(row, isLast, sheet);
            if (usable.includes(verdict)) for (const [xy, form] of position!.parts) own(xy, form);
          });
        }
      },
    }),
    ...aboutLayers(all, layers, located.file, { notes: [...placed.flatMap((each) => each.notes), ...notes], times }),
    mediaType: mediaTypeOfName(located.file.path),
    tags: {},
  };
}
