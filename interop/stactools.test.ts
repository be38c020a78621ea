import path from 'node:path';
import { expect, test } from 'vitest';
import { fit } from '../shared/footprint/fit.ts';
import { traceFile } from '../test/support/rasters.ts';
import { CORPUS, python } from './support.ts';

/** stactools keeps the outline of a single region, and takes the hull of several. */
const FILES = {
  'public/LC08_L1TP_198029_20220331_20220406_02_T1_B2.TIF': 'outline',
  'public/MCD43A4.A2001055.h25v06.006.2016113010159_B01.reduced.TIF': 'hull',
  'public/AST_L1T_00305032000040446_20150409135350_78838.VNIR.SIMPLIFIED.tif': 'outline',
  'made/modis-h25v03.tif': 'hull',
  'made/stray-pixel.tif': 'hull',
  'made/albers-5070.tif': 'outline',
};
const SETTINGS = [
  { densification_factor: 10 },
  { densification_factor: 3, precision: 5 },
  { densification_distance: 7000 },
  { densification_factor: 10, simplify_tolerance: 0.005 },
  { densification_distance: 20_000, simplify_tolerance: 0.05 },
];

test('a manual fit has the shape that stactools gives for the same values', async () => {
  const inputs = Object.entries(FILES).flatMap(([name, shape]) =>
    SETTINGS.map((options) => ({ file: path.join(CORPUS, 'rasters', name), shape, options })),
  );
  const theirs = await python('stactools_shapes.py', inputs);
  const cases = [];
  for (const [i, { file, shape, options }] of inputs.entries()) {
    const { geometry, bbox } = fit([(await traceFile(file, { shape })).trace], options);
    cases.push({
      name: `${path.basename(file)} ${JSON.stringify(options)}`,
      geometry,
      bbox,
      sameAs: theirs[i],
      within: 10 ** -(options.precision ?? 7),
    });
  }
  expect(await python('check_geometry.py', cases)).toEqual([]);
});
