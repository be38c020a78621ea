import fs from 'node:fs';
import path from 'node:path';
import { buildWith, served, startStacsmith } from '../test/support/cli.ts';
import { freePort } from '../test/support/emulators.ts';
import { degreeTile, readJson, walkCatalog } from '../test/support/files.ts';
import { App, expect, test } from './app.ts';
import { smallCatalog } from './small-catalog.ts';

async function openRecipe(app) {
  const { folder, out } = await buildWith({ 'a_20240101.tif': degreeTile(0), 'b_20240601.tif': degreeTile(10) });
  const file = path.join(folder, 'recipe.json');
  await app.start([file]);
  await app.settled(2);
  return { out, saved: () => readJson(file).collections[0] };
}

async function addProperty(app, name) {
  const field = app.page.getByRole('combobox', { name: 'Add a property' });
  await field.fill(name);
  await field.press('Enter');
}

test('the card’s text is saved with its line breaks, and refused text waits for its Item', async ({ app, page }) => {
  const { out, saved } = await openRecipe(app);
  await app.select('a_20240101');
  await app.tab('Item card');
  await addProperty(app, 'description');
  await page.keyboard.type('One\n\nTwo');
  await page.keyboard.press('Control+S');
  await app.notice('Saved');
  expect(saved().item.edits).toEqual({ a_20240101: { properties: { description: 'One\n\nTwo' } } });
  await expect.poll(() => page.getByTitle('description').innerText()).toContain('One\n\nTwo');

  await addProperty(app, 'eo:cloud_cover');
  await page.keyboard.type('180');
  await app.select('b_20240601');
  await expect(app.problems).toContainText('Cloud Cover of a_20240101: “180” is not used');
  await addProperty(app, 'mission');
  await page.keyboard.type('Spring');
  await app.select('a_20240101');
  await expect(app.field('Cloud Cover')).toHaveValue('180');
  await app.press('Cancel');
  await expect(app.problems).toHaveText('No problems');

  await app.press('Edit any field…');
  const json = await app.field('The Item as JSON').inputValue();
  await app.field('The Item as JSON').fill(json.replace('Two', 'Three'));
  await page.keyboard.press('Control+S');
  await expect.poll(() => saved().item.edits.a_20240101.properties.description).toBe('One\n\nThree');
  await app.exportTo(out);
  expect(walkCatalog(out).items.map(({ properties }) => [properties.description, properties.mission])).toEqual([
    ['One\n\nThree', undefined],
    [undefined, 'Spring'],
  ]);
});

test('a refused value is named wherever the one in force would pass for it', async ({ app, page }) => {
  const { saved } = await openRecipe(app);
  await app.enter('Precision', 2);
  await app.enter('Precision', 25);
  await expect(page.getByRole('tabpanel')).toContainText(
    'Write a whole number from 0 to 17, like 8. The value is still 2.',
  );
  await expect(app.problems).toContainText('Precision: “25” is not used, and 2 stays in force.');
  await expect(app.problems).not.toContainText('No problems');
  expect(await app.seriousFindings()).toEqual([]);
  await page.keyboard.press('Control+E');
  await expect(app.dialog).toContainText('1 field is not valid');
  await app.press('Cancel');
  await app.press('Save recipe');
  await app.press('Save without it');
  await app.notice('without the text in Precision');
  expect(saved().footprint.precision).toBe(2);

  await page.getByRole('slider', { name: 'Precision' }).press('ArrowRight');
  await expect(app.field('Precision')).toHaveValue('3');
  await app.enter('Precision', 'x');
  await app.tab('Metadata');
  await expect(app.problems).toContainText('Precision: “x” is not used, and 3 stays in force.');
  await page.getByRole('button', { name: 'Show Precision' }).hover();
  expect(await app.seriousFindings()).toEqual([]);
  await app.press('Show Precision');
  await expect(app.field('Precision')).toHaveValue('x');
  await app.tab('Metadata');
  await app.press('Undo');
  await app.tab('Footprint');
  await expect(app.field('Precision')).not.toHaveValue('x');
  await expect(app.problems).toHaveText('No problems');

  await app.tab('Items');
  await app.press('Id and geometry');
  await app.enter('Id', '{site}');
  await expect(app.problems).toContainText('The pattern has no part {site}.');
  await app.press('Discard the text');
  await app.tab('Metadata');

  await app.press('Other fields and assets');
  await app.field('Fields').fill('a: [1');
  await app.tab('Source');
  await app.press('Show Fields');
  await expect(app.field('Fields')).toHaveValue('a: [1');
});

test('refused text comes back to its own row, and goes with a row that is removed', async ({ app, page }) => {
  await openRecipe(app);
  await app.tab('Metadata');
  await app.press('Providers');
  for (const name of ['One', 'Two']) {
    await app.press('Add a provider');
    await app.field('Provider name').last().fill(name);
    await page.keyboard.press('Enter');
  }
  const urls = app.field('Provider URL');
  await urls.last().fill('two dot org');
  await app.tab('Source');
  await app.press('Show Provider URL');
  await expect(urls.last()).toHaveValue('two dot org');
  await expect(urls.first()).toHaveValue('');
  await page.getByRole('button', { name: 'Remove this provider' }).last().click();
  await expect(page.getByRole('alert')).toContainText('Provider URL: “two dot org” is not used');
  await expect(app.problems).toHaveText('No problems');
});

test('invalid JSON outlasts another row, another edit and a reload', async ({ app, page }) => {
  const catalog = smallCatalog({ one: { title: 'Old', mission: 'M' }, two: {} });
  await app.start([catalog.root]);
  await app.row('one').click();
  await app.field('Description').fill('Typed\nlast');
  await page.keyboard.press('Control+S');
  await app.notice('Saved 1 document');
  expect(catalog.read('one').properties.description).toBe('Typed\nlast');
  await expect(app.field('Description')).toBeFocused();

  await app.tab('JSON');
  const broken = (await app.field('JSON').inputValue()).replace('"M"', '"N",,');
  await app.field('JSON').fill(broken);
  await app.row('two').click();
  await expect(app.field('JSON')).toHaveValue(/"two"/);
  await expect(app.problems).toContainText('JSON of one: the text is not used. This is not valid JSON at line');
  await app.row('one').click();
  await expect(app.field('JSON')).toHaveValue(broken);

  await page.reload();
  await app.press('Recover');
  await expect(app.problems).toContainText('JSON of one');
  await app.row('one').click();
  await app.enter('Title', 'New');
  await app.tab('JSON');
  await app.field('JSON').fill(broken.replace(',,', ''));
  await page.keyboard.press('Control+S');
  await app.notice('Saved 1 document');
  expect(catalog.read('one').properties).toMatchObject({ title: 'New', mission: 'N' });
});

test('a dialog does not go on with the value from before a refused one', async ({ app, page }) => {
  await app.start([], { AWS_ENDPOINT_URL: `http://127.0.0.1:${await freePort()}` });
  const open = app.dialog.getByRole('button', { name: 'Open', exact: true });
  await app.press('NOAA HRRR');
  await app.field('Forecast hours').fill('99');
  await expect(open).toBeDisabled();
  await expect(app.dialog).not.toContainText(/\d files/);
  await page.keyboard.press('Escape');
  await expect(open).toBeEnabled();
  await page.keyboard.press('Escape');

  await app.press('Open a bucket');
  await app.field('Location').fill('s3://bucket');
  await app.field('Endpoint').fill('no url');
  await open.click();
  await expect(app.dialog).toContainText('Write a whole URL, like https://example.org.');
  await app.field('Location').press('Enter');
  await expect(open).toBeDisabled();
});

test('work typed while the engine is down is offered on its port and on another', async ({ app, page, context }) => {
  const catalog = smallCatalog({ one: {} });
  const port = String(await freePort());
  await app.start([catalog.root, '--port', port]);
  await app.row('one').click();
  await app.server.stop();
  await expect(page.getByRole('alert').filter({ hasText: `stacsmith serve --port ${port}` })).toBeVisible();
  await app.press('Basics');
  await app.field('Description').fill('While down');
  await page.goto('about:blank');

  await app.start(['--port', port]);
  await app.press('Recover');
  await app.row('one').click();
  await expect(app.field('Description')).toHaveValue('While down');
  await expect(page.getByRole('button', { name: 'Recover' })).toBeHidden();
  await app.server.stop();
  await app.enter('Title', 'Down again');
  app.server = await served(startStacsmith(['serve'], { cwd: app.folder, env: { STACSMITH_HOME: app.home } }));
  const opening = context.waitForEvent('page');
  await app.enter('New URL', app.server.url);
  const moved = new App(await opening);
  await moved.press('Recover');
  await moved.press('Save catalog');
  await moved.notice('Saved 1 document');
  expect(catalog.read('one').properties).toMatchObject({ title: 'Down again', description: 'While down' });
  expect(moved.page.url()).toBe(app.server.url);
});

test('a long integer is shown whole, and outlasts an edit beside it', async ({ app, page }) => {
  const catalog = smallCatalog({ one: { 'house:a': 1, 'house:b': { id: 2, by: 'x' } } });
  const file = catalog.fileOf('one');
  // A double has one value for both.
  const [a, b] = ['5221366315540807681', '5221366315540807682'];
  const text = fs.readFileSync(file, 'utf8').replace('a": 1', `a": ${a}`).replace('id": 2', `id": ${b}`);
  fs.writeFileSync(file, text);
  await app.start([catalog.root]);
  await app.row('one').click();
  await app.tab('JSON');
  await expect(app.field('JSON')).toHaveValue(new RegExp(`${a}[^]*${b}`));
  await app.retype('JSON', '"x"', '"y"');
  await app.tab('Fields');
  await app.press('Other properties');
  await expect(app.field('house:a')).toHaveValue(a);
  await app.retype('house:b', '"y"', '"z"');
  await app.field('New property').fill('house:c');
  await app.field('Its value').fill('3');
  await page.keyboard.press('Control+S');
  await app.notice('Saved 1 document');
  expect(fs.readFileSync(file, 'utf8')).toMatch(new RegExp(`${a},[^]*${b},\\s*"by": "z"[^]*"house:c": 3`));
});
