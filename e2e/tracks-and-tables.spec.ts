import fs from 'node:fs';
import path from 'node:path';
import { FAULTS, folderWith, walkCatalog } from '../test/support/files.ts';
import { expect, test } from './app.ts';

test('a track and tables are Items, and their problems lead to the CRS and the encoding', async ({ app }) => {
  const folder = folderWith({
    'data/walk.gpx': `<gpx><trk><trkseg><trkpt lat="47" lon="11"><time>2023-06-01T08:00:00Z</time></trkpt>
      <trkpt lat="47.2" lon="11.3"><time>2023-06-01T09:00:00Z</time></trkpt></trkseg></trk></gpx>`,
    'data/plots_20230601.csv': 'id;Easting;Northing\na;652000,5;5207000\nb;667000;5230000\nc;670000;5210000\n',
    'data/costs.csv': 'item,price\nrope,3\n',
  });
  fs.cpSync(path.join(FAULTS, 'files', 'shp-gbk-unmarked'), path.join(folder, 'data'), { recursive: true });
  await app.start([path.join(folder, 'data')]);
  await app.problems.getByText('1 error').click();
  await expect(app.problems).toContainText('“Easting” and “Northing”');
  await app.press('Set the CRS');
  await app.enter('Source CRS', 'EPSG:32632');
  await app.settled(3);
  await app.press('Set the encoding');
  await app.enter('Encoding', 'GBK');
  await expect(app.problems).not.toContainText('Windows-1252');
  await app.settled(3);
  await app.exportTo(path.join(folder, 'out'));
  const items = Object.fromEntries(
    walkCatalog(path.join(folder, 'out')).items.map(({ id, properties }) => [id, properties]),
  );
  expect(items).toMatchObject({
    plots_20230601: { 'proj:code': 'EPSG:32632', 'table:row_count': 3 },
    sites: { 'table:columns': [{ name: '名称' }, { name: '面积' }, {}] },
    walk: { start_datetime: '2023-06-01T08:00:00Z', end_datetime: '2023-06-01T09:00:00Z' },
  });
});
