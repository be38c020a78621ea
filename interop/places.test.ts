import path from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { fit } from '../shared/footprint/fit.ts';
import { jsonLines, stacsmith } from '../test/support/cli.ts';
import { temporaryFolder } from '../test/support/files.ts';
import { traceFile } from '../test/support/rasters.ts';
import { CORPUS, python } from './support.ts';

const folder = temporaryFolder();
let places;
beforeAll(async () => {
  places = await python('make_places.py', null, folder);
});

test.each([[[]], [['--shape', 'outline', '--max-error', '0.6px']], [['--max-error', '0.5px', '--bias', 'cover']]])(
  'footprints with %j hold what PROJ puts inside, and nothing else',
  async (flags) => {
    const { stdout, stderr } = await stacsmith(['footprint', ...flags, ...places.map(({ name }) => name)]);
    expect(stderr).toBe('');
    const cases = jsonLines(stdout).map(({ geometry, bbox }, i) => ({
      ...places[i],
      name: path.basename(places[i].name),
      geometry,
      bbox,
    }));
    expect(cases).toHaveLength(places.length);
    expect(await python('check_geometry.py', cases)).toEqual([]);
  },
);

test('GEOS finds every place valid at extreme settings', async () => {
  const settings = [0, 1, 3, 15].flatMap((precision) => [
    { precision },
    { precision, fit: 'manual' },
    { precision, densification_factor: 9, simplify_tolerance: 30 },
    { precision, densification_factor: 20, simplify_tolerance: 0.01 },
    { precision, max_error: '900km', bias: 'inside' },
    { precision, max_vertices: 5 },
  ]);
  const cases = [];
  for (const { name } of places) {
    const { trace } = await traceFile(name);
    for (const options of settings) {
      const { geometry, bbox } = fit([trace], options);
      cases.push({ name: `${path.basename(name)} ${JSON.stringify(options)}`, geometry, bbox });
    }
  }
  expect(await python('check_geometry.py', cases)).toEqual([]);
});

test('Items in every CRS pass the schemas, with a CRS that PROJ reads', async () => {
  const output = temporaryFolder();
  await stacsmith(['build', folder, '-o', output]);
  const report = await python(
    'check_catalog.py',
    null,
    path.join(output, 'catalog.json'),
    path.join(CORPUS, 'schemas'),
  );
  expect(report).toMatchObject({ items: places.length, faults: [] });
});
