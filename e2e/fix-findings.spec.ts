import path from 'node:path';
import { stacsmith } from '../test/support/cli.ts';
import { readJson } from '../test/support/files.ts';
import { expect, test } from './app.ts';
import { faultyCatalog, TILE } from './faulty-catalog.ts';

async function audit(app, text = '3 Items: 8 findings') {
  await app.press('Audit');
  await app.notice(text);
}

test('each finding has a Fix that leaves the others, can be undone, and writes what --fix does', async ({
  app,
  page,
}) => {
  const { root, read } = faultyCatalog();
  const copy = path.join(app.folder, 'fixed');
  await stacsmith(['audit', root, '--fix', '-o', copy]);
  await app.start([root]);
  await expect(app.problems).toContainText('Choose Audit');
  await audit(app);
  await expect(page.getByRole('status')).toHaveAttribute('data-tone', 'warning');
  await app.problems.getByText('8 errors').click();
  const dead = app.problems.getByRole('region', { name: /href is dead/ });
  await expect(dead).toContainText('Restore the file, or correct the href');
  await expect(dead.getByRole('button', { name: /^Fix/ })).toBeHidden();

  await app.press('Fix', app.problems.getByRole('region', { name: /^bbox/ }));
  await expect(app.problems).toContainText('6 errors');
  await app.press('Undo');

  const sizes = app.problems.getByRole('region', { name: /file:size/ });
  await app.press('List all 2', sizes);
  await sizes.getByRole('button', { name: 'Fix', exact: true }).first().click();
  await expect(app.problems).toContainText('7 errors');
  await expect(sizes).toContainText('In the asset green');
  await app.press('Undo');
  await expect(app.problems).toContainText('8 errors');
  await app.press('Fix all 2', sizes);
  await audit(app, '3 Items: 6 findings');
  await app.press('Undo');
  await expect(app.problems).toContainText('8 errors');

  await app.press('Fix', app.problems.getByRole('region', { name: /wrong count of bands/ }));
  await app.press('Save catalog');
  await app.notice('Saved 1 document');
  await app.press('Fix 6 of 7');
  await expect(app.problems).toContainText('1 error');
  await app.press('Save catalog');
  await app.notice('Saved 2 documents');
  expect(read('north/scene').bbox).toEqual([10, 50, 11, 51]);
  expect(read('north/sized').assets).toMatchObject({
    red: { 'file:size': TILE.length, 'proj:shape': [32, 32] },
    green: { 'file:size': TILE.length, bands: [{ data_type: 'uint8' }] },
  });
  const claims = ({ geometry, bbox, assets }) => [
    geometry,
    bbox,
    Object.values(assets).map((each) => ({ ...each, href: 0 })),
  ];
  for (const id of ['scene', 'sized'])
    expect(claims(read(`north/${id}`))).toEqual(claims(readJson(copy, 'north', id, `${id}.json`)));
  await page.reload();
  await audit(app, '3 Items: 1 finding.');
});

test('the Item with a wrong footprint is marked and framed, and not its namesake', async ({ app, page }) => {
  await app.start([faultyCatalog().root]);
  await audit(app);
  const [sound, wrong] = [app.row('scene').first(), app.row('scene').last()];
  await expect(wrong.getByLabel('error')).toBeVisible();
  await expect(sound.getByLabel('error')).toBeHidden();
  const legend = page.getByRole('region', { name: 'Legend of findings' });
  await sound.click();
  await expect(legend).toHaveText('Item with errors');
  await app.problems.getByText('8 errors').click();
  await app.press('scene in north', app.problems.getByRole('region', { name: /geometry/ }));
  await expect(wrong).toHaveAttribute('aria-selected', 'true');
  await expect(legend).toContainText(/Stated footprint.*True footprint/);

  // The view runs from the true footprint at 10° to the stated one at 17°, and the stated one has the red mark.
  const box = await app.map.boundingBox();
  const placeAt = async (x, y) => {
    await page.mouse.move(box.x + x * box.width, box.y + y * box.height);
    await page.evaluate(() => new Promise(requestAnimationFrame));
    return (await page.getByTestId('cursor').textContent()).split(', ').map(Number);
  };
  await expect(async () => {
    const [[west, north], [east, south]] = [await placeAt(0.03, 0.35), await placeAt(0.97, 0.55)];
    expect([west, east].map(Math.trunc)).toEqual([9, 17]);
    const mark = [0.03 + (0.94 * (16.5 - west)) / (east - west), 0.35 + (0.2 * (north - 50.5)) / (north - south)];
    expect(await app.colourAt(...mark)).toEqual([0xe0, 0x31, 0x31]);
  }).toPass();

  await app.tab('Findings');
  expect(await app.seriousFindings()).toEqual([]);
  await app.press('Fix all 2', page.getByRole('tabpanel'));
  await expect(wrong.getByLabel('error')).toBeHidden();
  await expect(legend).toHaveText('Item with errors');
});

test('no check hides another’s problems, and an edit puts its document’s findings in doubt', async ({ app }) => {
  await app.start([faultyCatalog(['lost']).root]);
  await expect(app.problems).toContainText('1 errorThe catalog links to a missing file');
  await audit(app);
  await app.tab('Update');
  await app.press('Check offline');
  await app.notice('Checked: 10 problems');
  await app.problems.getByText('10 errors').click();
  await expect(app.problems).toContainText('lost.json');

  await app.row('sized').click();
  await app.tab('JSON');
  await app.retype('JSON', '../gone.txt', '../tile.tif');
  await expect(app.problems).toContainText('3 errors, 7 warnings');
  await expect(app.problems).toContainText('Edited since the audit, which found: href is dead');
  await app.press('Audit again', app.problems.getByRole('region', { name: /href is dead/ }));
  await expect(app.problems).toContainText('8 errors, 1 warning');
  await app.press('Check again', app.problems.getByRole('region', { name: /Edited since the check/ }));
  await app.notice('Checked: 8 problems');

  await app.row('south').first().click();
  await app.retype('JSON', /,\s*\{[^{]*lost\.json"\s*\}/, '');
  await expect(app.problems).toContainText('follow the earlier links');
  await app.press('Save catalog');
  await expect(app.problems).toContainText(/^7 errors(?!,)/);
});
