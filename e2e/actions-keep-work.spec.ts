import fs from 'node:fs';
import path from 'node:path';
import { parse, stringify } from 'yaml';
import { stacsmith } from '../test/support/cli.ts';
import { degreeTile, folderWith, walkCatalog } from '../test/support/files.ts';
import { expect, test } from './app.ts';

const tiles = (...names) => Object.fromEntries(names.map((name) => [`${name}.tif`, degreeTile()]));
const sceneOf = (day, cloud) => ({
  ...tiles(`ACME_${day}_red`, `ACME_${day}_blue`),
  [`ACME_${day}_metadata.xml`]: `<Scene><Cloud>${cloud}</Cloud></Scene>`,
});
const DELIVERY = { ...sceneOf('20240101', 12), ...sceneOf('20240202', 80) };

/** The recipe that `init` writes for the delivery, as a user has since added to it. */
async function savedRecipe(app, change = () => undefined) {
  const [file, table] = ['recipe.yaml', 'crews.csv'].map((name) => path.join(app.folder, name));
  await stacsmith(['init', folderWith(DELIVERY), '-o', file]);
  fs.writeFileSync(table, 'id,Crew\nACME_20240101,Ann\nACME_20240202,Bob\n');
  const recipe = parse(fs.readFileSync(file, 'utf8'));
  const [collection] = recipe.collections;
  Object.assign(collection, { id: 'mine', overrides: { ACME_20240202: { precision: 1 } } });
  Object.assign(collection.item, {
    table: { uri: table, columns: { Crew: 'crew' } },
    edits: { ACME_20240202: { properties: { title: 'The flood' } } },
  });
  Object.assign(collection.item.computed, { 'eo:cloud_cover': '$file("metadata").Scene.Cloud', day: 'name.date' });
  change(collection);
  fs.writeFileSync(file, stringify(recipe));
  return file;
}

const collectionsIn = (file) => parse(fs.readFileSync(file, 'utf8')).collections;

async function saved(app, file) {
  await app.command('Save');
  await app.notice('Saved');
  return collectionsIn(file)[0];
}

async function exported(app) {
  const out = fs.mkdtempSync(path.join(app.folder, 'out'));
  await app.exportTo(out);
  return walkCatalog(out).items;
}

const supplied = ({ id, collection, properties: { title, crew, day, 'eo:cloud_cover': cloud } }) =>
  [collection, id, title, crew, day, cloud].join();

test('describing a saved recipe anew keeps all that its user supplied', async ({ app, page }) => {
  const file = await savedRecipe(app);
  const [before] = collectionsIn(file);
  await app.start([file]);
  await app.settled(2);
  await app.tab('Items');
  await page.getByRole('combobox', { name: 'These files are' }).selectOption('single');
  await app.settled(4);
  expect(Object.keys((await saved(app, file)).item.edits)).toEqual(['ACME_20240202_blue', 'ACME_20240202_red']);

  await page.reload();
  await app.settled(4);
  await app.tab('Items');
  await app.press('Work it out again');
  await app.settled(2);
  const after = await saved(app, file);
  expect({ ...after, item: { ...after.item, table: undefined } }).toEqual({
    ...before,
    item: { ...before.item, table: undefined },
  });

  const example = {
    type: 'Feature',
    stac_version: '1.1.0',
    id: 'acme-20240101',
    collection: 'acme',
    properties: { datetime: '2024-01-01T00:00:00Z', gsd: 3 },
    assets: {
      r: { href: 'ACME_20240101_red.tif' },
      b: { href: 'ACME_20240101_blue.tif' },
      mtl: { href: 'ACME_20240101_metadata.xml' },
    },
  };
  await app.drop(path.join(folderWith({ 'item.json': JSON.stringify(example) }), 'item.json'));
  await expect(app.rows).toHaveText([/acme-20240101/, /acme-20240202/]);
  expect((await exported(app)).map(supplied)).toEqual([
    'mine,acme-20240101,,Ann,20240101,12',
    'mine,acme-20240202,The flood,Bob,20240202,80',
  ]);
});

test('edits, fits and rows follow new ids in one step, and references follow a renamed part', async ({ app, page }) => {
  const file = await savedRecipe(app);
  const [before] = collectionsIn(file);
  await app.start([file]);
  await app.settled(2);
  await app.tab('Items');
  await app.press('Id and geometry');
  await app.enter('Id', 'scene-{date}');
  expect((await saved(app, file)).overrides).toEqual({ 'scene-20240202': { precision: 1 } });
  await app.press('Undo');
  await app.notice('Undid the change to the Item ids of mine');
  expect(await saved(app, file)).toEqual(before);
  await app.press('Redo');
  await app.retype('Pattern', '{date}', '{taken}');
  expect((await saved(app, file)).item.id).toBe('scene-{taken}');

  await page.reload();
  await app.settled(2);
  await expect(app.problems).toHaveText('No problems');
  expect((await exported(app)).map(supplied)).toEqual([
    'mine,scene-20240101,,Ann,20240101,12',
    'mine,scene-20240202,The flood,Bob,20240202,80',
  ]);
});

test('an edit or a fit that names no Item is a problem until it is given to one', async ({ app, page }) => {
  const file = await savedRecipe(app, (collection) => {
    collection.item.edits.lost = { properties: { title: 'Found' } };
    collection.overrides.stray = { precision: 2 };
  });
  const { stderr } = await stacsmith(['build', file, '-o', path.join(app.folder, 'built')]);
  expect(stderr).toMatch(/lost: mine has no Item with this id, so its edit[^]*stray: .* so its own fit is not used/);
  await app.start([file]);
  await app.settled(2);
  await app.problems
    .getByText(/has no Item with this id/)
    .first()
    .click();
  await app.problems.getByRole('button', { name: 'Give it to an Item, or remove it' }).first().click();
  await expect(page.getByRole('listitem', { name: 'lost' })).toContainText('title');
  await page.getByRole('listitem', { name: 'lost' }).hover({ position: { x: 1, y: 1 } });
  expect(await app.seriousFindings()).toEqual([]);
  await app.press('Give to the selected Item', page.getByRole('listitem', { name: 'lost' }));
  await app.press('Remove', page.getByRole('listitem', { name: 'stray' }));
  await expect(app.problems).toHaveText('No problems');
  expect((await exported(app)).map(({ properties }) => properties.title)).toEqual(['Found', 'The flood']);
});

test('a notice acts on the Collection that it names, and Undo shows the one that it changes', async ({ app, page }) => {
  const shown = page.getByRole('combobox', { name: 'Collection on screen' });
  await app.start([folderWith(tiles('u_20240101_red', 'u_20240101_nir'))]);
  await app.settled(1);
  await app.fromMenu('Collections', 'from a folder');
  await app.enter('Location', folderWith(DELIVERY));
  await app.settled(2);
  await app.fromMenu('Collections', 'Rename');
  await app.enter('New name of the Collection', 'second');
  await shown.selectOption('0');
  await app.settled(1);
  await expect(page.getByRole('status', { name: 'Recognised' })).toContainText('in the Collection second');
  await app.press('One Item for each file');
  await app.settled(4);
  await shown.selectOption('0');
  await app.settled(1);
  await app.press('Undo');
  await app.notice('Undid “One Item for each file” for second');
  await expect(shown).toHaveValue('1');
  await app.settled(2);
  await shown.selectOption('0');
  await app.press('Redo');
  await app.settled(4);
  expect((await exported(app)).filter(({ collection }) => collection === 'second')).toHaveLength(4);
});

for (const [layout, pathOf] of Object.entries({
  folders: (site, day, asset) => `${site}/${day}/${asset}`,
  'names of unlike lengths': (...parts) => parts.join('_'),
}))
  test(`parts are marked in ${layout}`, async ({ app, page }) => {
    const visits = [
      ['north_field', '2024-05-01'],
      ['quarry', '2024-06-02'],
    ];
    const uri = folderWith(
      tiles(...visits.flatMap((visit) => ['dsm', 'ortho'].map((asset) => pathOf(...visit, asset)))),
    );
    const file = path.join(app.folder, 'recipe.yaml');
    fs.writeFileSync(file, stringify({ id: 'c', collections: [{ id: 'c', asset_storage: [{ uri }] }] }));
    await app.start([file]);
    await app.settled(4);
    await app.tab('Items');
    await app.fromMenu('05: Id', 'Is when the data were taken');
    await expect(page.getByRole('button', { name: '2024: Date' })).toBeVisible();
    await app.fromMenu('dsm: Id', 'Tells an Item’s files apart');
    await app.settled(2);
    await expect(app.problems).toHaveText('No problems');
    expect(
      (await exported(app)).map(({ id, assets, properties }) => [id, Object.keys(assets), properties.datetime]),
    ).toEqual(visits.map(([site, day]) => [`${site}_${day}`, ['dsm', 'ortho'], `${day}T00:00:00Z`]));
  });

test('in a catalog, Undo selects the document that it changes', async ({ app }) => {
  const built = path.join(app.folder, 'built');
  await stacsmith(['build', folderWith(tiles('a_20240101', 'b_20240202')), '-o', built]);
  await app.start([path.join(built, 'catalog.json')]);
  await app.row('b_20240202').click();
  await app.enter('Created', '2024-03-03T00:00:00Z');
  await app.row('a_20240101').click();
  await app.press('Undo');
  await app.notice('Undid the change to created of b_20240202');
  await expect(app.row('b_20240202')).toHaveAttribute('aria-selected', 'true');
  await expect(app.field('Created')).toHaveValue('');
});
