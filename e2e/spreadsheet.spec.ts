import fs from 'node:fs';
import path from 'node:path';
import { stacsmith } from '../test/support/cli.ts';
import { degreeTile, folderWith, walkCatalog } from '../test/support/files.ts';
import { row, workbook } from '../test/support/workbook.ts';
import { expect, test } from './app.ts';

const JOBS = `Jobs of 2024

Client name;Ortho;Cloud cover;Finished;Started;Price
Acme;a_20240101.tif;12,5;2024-01-03;2024-01-01;900
Acme;B_20240202.tif;80;2024-02-05;2024-02-02;1400
Zenith;gone.tif;1;2024-04-02;2024-04-01;70
`;

/** Three rasters, of which the table has a row for two. */
function project(item) {
  const rasters = ['a_20240101', 'b_20240202', 'c_20240303'].map((id, i) => [`data/${id}.tif`, degreeTile(10 + i)]);
  const recipe = { id: 'c', collections: [{ id: 'orthos', asset_storage: [{ uri: 'data' }], item }] };
  const folder = folderWith({ 'r.json': JSON.stringify(recipe), 'jobs.csv': JOBS, ...Object.fromEntries(rasters) });
  const at = (name) => path.join(folder, name);
  return { at, saved: () => JSON.parse(fs.readFileSync(at('r.json'), 'utf8')).collections[0].item };
}

/** Of each exported Item, the properties that do not come from its raster. */
const propertiesIn = (out) =>
  walkCatalog(out).items.map(({ properties }) =>
    Object.fromEntries(Object.entries(properties).filter(([key]) => !/^(proj|stacsmith):/.test(key))),
  );
const choiceFor = (page, heading) => page.getByRole('combobox', { name: `Export ${heading} as` });
const column = (page, heading) => page.getByRole('group', { name: `Column ${heading}` });

async function save(app) {
  await app.press('Save recipe');
  await app.notice('Saved');
}

test('a table that is added exports only the columns that are chosen, also after it changes', async ({ app, page }) => {
  const { at, saved } = project();
  await app.start([at('r.json')]);
  await app.tab('Table');
  await app.openLocation('Choose a table…', at('job.csv'));
  const panel = page.getByRole('tabpanel');
  await expect(panel.getByRole('alert')).toContainText('job.csv does not exist');
  await app.openLocation('Choose a table…', at('jobs.csv'));
  await expect(panel).toContainText('2 of 3 Items match a row');
  await expect(panel).toContainText('Proposed, since no column matches more Items');
  await expect(panel.getByRole('row').nth(1)).toContainText('4Acmea_20240101.tif12,5');
  await panel.getByText('1 Item has no row').click();
  await panel.getByText('1 row has no Item').click();
  await expect(panel.getByRole('listitem')).toHaveText(['c_20240303', 'Row 6: gone.tif']);
  await save(app);
  expect(saved().table).toEqual({ uri: './jobs.csv', key: 'Ortho', columns: {} });

  await choiceFor(page, 'Cloud cover').selectOption('eo:cloud_cover');
  await expect(column(page, 'Cloud cover')).toContainText('12.5 in a_20240101');
  await choiceFor(page, 'Finished').selectOption('end_datetime');
  await expect(column(page, 'Finished')).toContainText('A range needs both ends');
  await app.press('Use it as datetime');
  await choiceFor(page, 'Started').selectOption('A name of its own');
  await app.enter('Name for Started', 'job:started');
  await expect(column(page, 'Started')).toContainText('2024-01-01 in a_20240101');
  expect(await app.seriousFindings()).toEqual([]);
  await save(app);
  await expect.poll(() => saved().table.columns.Started).toBe('job:started');

  await page.reload();
  await app.tab('Table');
  await expect(column(page, 'Cloud cover')).toContainText('12.5 in a_20240101');
  fs.writeFileSync(at('jobs.csv'), JOBS.replace('12,5', '7').replace('Price', 'Price;Margin').replace('900', '900;33'));
  await expect(column(page, 'Cloud cover')).toContainText('7 in a_20240101');
  await expect(choiceFor(page, 'Margin')).toHaveValue('');
  await app.exportTo(at('app'));
  await stacsmith(['build', at('r.json'), '-o', at('cli')]);
  for (const out of ['app', 'cli'])
    expect(propertiesIn(at(out))).toEqual([
      { datetime: '2024-01-03T00:00:00Z', 'eo:cloud_cover': 7, 'job:started': '2024-01-01' },
      { datetime: '2024-02-05T00:00:00Z', 'eo:cloud_cover': 80, 'job:started': '2024-02-02' },
      { datetime: '2024-03-03T00:00:00Z' },
    ]);
});

test('a table that cannot be joined is a problem that names it, and leads to its cure', async ({ app, page }) => {
  const { at, saved } = project({ table: { uri: 'jobs.xlsx', sheet: 'Old', key: 'Name' } });
  await app.start([at('r.json')]);
  await expect(app.problems).toContainText(/1 error.*jobs.xlsx does not exist/);
  await app.problems.getByText('1 error').click();
  await app.press('Review the table');
  const Flights = row(1, 'Ortho', 'GSD', 'Price') + row(2, 'a_20240101', '0.5', '900');
  fs.writeFileSync(at('jobs.xlsx'), workbook({ Notes: row(1, 'Read me'), Flights }));
  await expect(app.problems).toContainText('jobs.xlsx has no sheet “Old”');
  await page.getByRole('combobox', { name: 'Sheet' }).selectOption('Flights');
  await expect(page.getByRole('tabpanel')).toContainText('1 of 3 Items match a row');
  await app.settled(3);
  await save(app);
  expect(saved().table).toMatchObject({ sheet: 'Flights', key: 'Ortho' });
});

test('a recipe that names no columns shows all as exported, and keeps the rest when one is left out', async ({
  app,
  page,
}) => {
  const { at, saved } = project({ table: { uri: 'jobs.csv', key: 'Ortho' } });
  await app.start([at('r.json')]);
  await app.tab('Table');
  await expect(page.getByRole('tabpanel')).toContainText('This recipe exports every column');
  await expect(column(page, 'Price')).toContainText('900 in a_20240101');
  await choiceFor(page, 'Price').selectOption('Not exported');
  await save(app);
  const kept = ['Client name', 'Cloud cover', 'Finished', 'Started'];
  expect(saved().table.columns).toEqual(Object.fromEntries(kept.map((heading) => [heading, heading])));
});

test('pointing offers the table, refuses one end of a range, and keeps both ends together', async ({ app, page }) => {
  const { at } = project({ table: { uri: 'jobs.csv', key: 'Ortho', columns: {} } });
  await app.start([at('r.json')]);
  await app.settled(3);
  await app.tab('Items');
  await app.press('Point at a value…');
  const [results, keep] = [
    page.getByRole('region', { name: 'Results' }),
    app.dialog.getByRole('button', { name: 'Keep', exact: true }),
  ];
  await app.press('Cloud cover 12.5');
  await expect(results).toContainText(/a_20240101\s*12.5.*b_20240202\s*80.*c_20240303\s*Nothing/);
  await app.press('Finished 2024-01-03');
  const property = app.dialog.getByLabel('The property that it fills');
  await property.fill('end_datetime');
  await property.blur();
  await expect(results).toContainText('start_datetime is missing');
  await expect(keep).toBeDisabled();
  expect(await app.seriousFindings()).toEqual([]);
  await app.press('Point at start_datetime too');
  await app.press('Started 2024-01-01');
  await expect(results).toContainText('2024-02-02T00:00:00Z');
  await keep.click();
  await app.exportTo(at('out'));
  expect(propertiesIn(at('out'))).toEqual([
    { datetime: null, start_datetime: '2024-01-01T00:00:00Z', end_datetime: '2024-01-03T23:59:59Z' },
    { datetime: null, start_datetime: '2024-02-02T00:00:00Z', end_datetime: '2024-02-05T23:59:59Z' },
    { datetime: '2024-03-03T00:00:00Z' },
  ]);
});

test('a column or an expression that is outranked says whose value it shows', async ({ app, page }) => {
  const { at } = project({
    table: { uri: 'jobs.csv', key: 'Ortho', columns: { 'Cloud cover': 'eo:cloud_cover', Price: 'gsd' } },
    computed: { 'eo:cloud_cover': '2 + 3', gsd: '1 + 1' },
    proposed: ['computed.gsd'],
  });
  await app.start([at('r.json')]);
  await app.tab('Table');
  await expect(column(page, 'Cloud cover')).toContainText('That value is from your recipe. It outranks this column.');
  await expect(column(page, 'Price')).not.toContainText('That value is from');
  await app.tab('Items');
  await expect(page.getByRole('button', { name: 'GSD 900 from the table instead' })).toBeVisible();
});

test('a reload shows the recipe that was saved, not the folder that the app started on', async ({ app, page }) => {
  const { at } = project();
  await app.start([at('data')]);
  await app.tab('Table');
  await app.openLocation('Choose a table…', at('jobs.csv'));
  await choiceFor(page, 'Cloud cover').selectOption('eo:cloud_cover');
  await app.saveAs('mine.yaml');
  await page.reload();
  await app.tab('Table');
  await expect(choiceFor(page, 'Cloud cover')).toHaveValue('eo:cloud_cover');
});
