import path from 'node:path';
import { expect, test } from 'vitest';
import { temporaryFolder } from '../test/support/files.ts';
import { pixelArea, traceFile } from '../test/support/rasters.ts';
import { python } from './support.ts';

test('every encoding and kind of mask gives the valid pixels that GDAL gives', async () => {
  const cases = await python('make_encodings.py', null, temporaryFolder());
  expect(cases.length).toBeGreaterThan(300);
  const faults = [];
  for (const { file, bands, valid, hull } of cases) {
    const areas = await Promise.all(
      [{}, { shape: 'outline', holes: true }].map((options) =>
        traceFile(file, { ...options, bands }).then(pixelArea, String),
      ),
    );
    if (areas[0] !== hull || areas[1] !== valid)
      faults.push(`${path.basename(file)} ${bands}: ${areas}, not ${hull},${valid}`);
  }
  expect(faults).toEqual([]);
});
