import fs from 'node:fs';
import path from 'node:path';
import { FAULTS, temporaryFolder, walkCatalog } from '../test/support/files.ts';
import { expect, test } from './app.ts';

test('an ENVI file with no extension is found, drawn and exported with no GDAL installed', async ({ app }) => {
  const folder = temporaryFolder();
  fs.cpSync(path.join(FAULTS, 'files', 'envi-no-extension'), folder, { recursive: true });
  // A raster of one value is drawn mid-grey.
  fs.writeFileSync(path.join(folder, 'flightline'), Buffer.alloc(30 * 20 * 2, 1));
  await app.start([folder], { PATH: app.folder });
  await app.settled(1);
  await app.select('flightline');
  await expect.poll(() => app.colourAt(0.5, 0.5)).toEqual([128, 128, 128]);
  const out = path.join(temporaryFolder(), 'out');
  await app.exportTo(out);
  expect(walkCatalog(out).items).toMatchObject([
    { id: 'flightline', properties: { datetime: '2019-08-02T18:30:00Z' } },
  ]);
});
