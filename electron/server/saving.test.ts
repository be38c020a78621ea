import fs from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { changesOf } from '../../shared/api/saving.ts';
import { served, startStacsmith } from '../../test/support/cli.ts';
import { folderWith, temporaryFolder } from '../../test/support/files.ts';

const RECIPE = `# The spring survey
id: survey
title: Survey of \${{ args.year }}
serial:   5221366315540807681
collections:
-   id: scenes     # keep this id
    description: >
        Folded over
        two lines.


    keywords: ["Houston, Texas",flood]
    asset_storage:
    -   uri: ./data/\${{ args.year }}
    footprint: &fine
        precision: 5
    tasks:
    # first
    -   name: thumbnail
    # second
    -   name: add-raster
-   id: others
    asset_storage: [{uri: ./others}]
    footprint: *fine
`;
const args = { year: '2024' };

let server;
beforeAll(async () => {
  server = await served(startStacsmith(['serve', '--port', 0], { env: { STACSMITH_HOME: temporaryFolder() } }));
});
afterAll(() => server.stop());

const ask = async (route, body) => (await server.post(route, body)).json();
const read = (file) => fs.readFileSync(file, 'utf8');
const change = (file, old, next) => fs.writeFileSync(file, read(file).replace(old, next));
const reopened = async (file) => (await ask('open', { store: { uri: file }, args })).recipe;

async function opened(text = RECIPE, name = 'r.yaml') {
  const file = path.join(folderWith({ [name]: text }), name);
  const base = await reopened(file);
  const recipe = structuredClone(base);
  const save = (more) => ask('save', { recipe, base, file, from: file, args, replace: true, ...more });
  return { file, recipe, scenes: recipe.collections[0], save };
}

test.each([
  ['LF', (text) => text],
  ['CRLF and a mark', (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`],
])('only the edited line of a recipe with %s is written anew, with its template', async (_, saved) => {
  const { file, recipe, save } = await opened(saved(RECIPE));
  recipe.title += ', final';
  await save();
  expect(read(file)).toBe(saved(RECIPE.replace('of ${{ args.year }}', '$&, final')));
});

test('a JSON recipe keeps its layout and its numbers', async () => {
  const text = `{\n\t"id": "a",\n\t"serial": 5221366315540807681,\n\t"n": 1.0,\n\t"collections": [{"id": "c", "asset_storage": [{"uri": "d"}]}]\n}\n`;
  const { file, recipe, save } = await opened(text, 'r.json');
  recipe.id = 'b';
  await save();
  expect(read(file)).toBe(text.replace('"a"', '"b"'));
});

test('comments move with their entries, and an alias keeps its value when its anchor is edited', async () => {
  const { file, scenes, save } = await opened();
  scenes.tasks.reverse();
  scenes.footprint.precision = 3;
  await save();
  expect(read(file)).toMatch(/# second\n\s*- +name: add-raster\n\s*# first\n\s*- +name: thumbnail/);
  expect(read(file)).toContain('5221366315540807681');
  expect((await reopened(file)).collections.map(({ footprint }) => footprint.precision)).toEqual([3, 5]);
});

test('saved in another folder, a path keeps its template, and the first file is left alone', async () => {
  const { file, save } = await opened();
  change(file, 'flood', 'storm');
  const copy = path.join(path.dirname(file), 'deeper', 'copy.yaml');
  await save({ file: copy, replace: false });
  expect(read(copy)).toContain('uri: ../data/${{ args.year }}');
  expect(read(file)).toBe(RECIPE.replace('flood', 'storm'));
});

test.skipIf(process.platform === 'win32')('a recipe is saved through a link, with its permissions', async () => {
  const { file, recipe, save } = await opened();
  const link = path.join(path.dirname(file), 'link.yaml');
  fs.symlinkSync(file, link);
  fs.chmodSync(file, 0o600);
  recipe.id = 'new';
  await save({ file: link, from: link });
  expect([fs.lstatSync(link).isSymbolicLink(), fs.statSync(file).mode & 0o777]).toEqual([true, 0o600]);
  expect(read(file)).toContain('id: new');
});

test('a caller that sends no base gets a merge, or an error where the changes collide', async () => {
  const { file, recipe, scenes, save } = await opened();
  change(file, 'id: survey', 'id: theirs');
  for (const title of ['One', 'Two']) {
    scenes.title = title;
    expect(await save({ base: undefined })).toEqual({ file });
    expect(read(file)).toMatch(new RegExp(`id: theirs[^]*title: ${title}`));
  }
  recipe.id = 'mine';
  expect((await save({ base: undefined })).cause).toMatch(/changed since it was opened, in id/);
  expect(read(file)).toContain('id: theirs');
});

test('a merge that would not be a valid recipe is not written, and a new argument is asked for', async () => {
  const { file, scenes, save } = await opened();
  scenes.id = 'twin';
  change(file, 'id: others', 'id: twin');
  const theirs = read(file);
  expect((await save()).cause).toMatch(/two collections have the same id/);
  expect(read(file)).toBe(theirs);
  change(file, 'id: twin', 'id: ${{ args.name }}');
  expect(await save()).toEqual({ file, missingArgs: ['name'] });
});

const row = (id, collection, properties = {}) =>
  `${JSON.stringify({ type: 'Feature', stac_version: '1.1.0', id, collection, geometry: null, properties, links: [], assets: {} })}\n`;

test('a row is found again among rows that have moved, and is never taken for its namesake', async () => {
  const uri = path.join(folderWith({ 'i.ndjson': row('a', 'x') + row('a', 'y') + row('b', 'y') }), 'i.ndjson');
  const { entries } = await ask('catalog/open', { store: { uri } });
  const edits = { 1: { ...entries[1].document, properties: { title: 'Mine' } } };
  const save = () => ask('catalog/save-changes', { uri, changes: changesOf(entries, edits) });
  fs.writeFileSync(uri, row('b', 'y') + row('a', 'x'));
  expect((await save()).lost).toMatchObject([{ id: 'a' }]);
  expect((await ask('catalog/save', { uri, edits })).cause).toMatch(/has changed since it was opened/);
  fs.writeFileSync(uri, row('a', 'y', { gsd: 3 }) + row('a', 'x') + row('new', 'y'));
  await save();
  expect(read(uri)).toBe(row('a', 'y', { gsd: 3, title: 'Mine' }) + row('a', 'x') + row('new', 'y'));
});

test('a payload’s process is merged too', async () => {
  const payload = { type: 'FeatureCollection', features: [], process: [{ tasks: { one: { size: 1 } } }] };
  const uri = path.join(folderWith({ 'p.json': JSON.stringify(payload) }), 'p.json');
  const { payload: base } = await ask('catalog/open', { store: { uri } });
  change(uri, '"tasks"', '"description":"Theirs","tasks"');
  await ask('catalog/save-changes', { uri, changes: [], payload: { base, edited: base.replace(':1', ':2') } });
  expect(JSON.parse(read(uri)).process).toEqual([{ description: 'Theirs', tasks: { one: { size: 2 } } }]);
});

test('a recipe whose id names a part that its pattern has lost opens again, and can be mended', async () => {
  const first = await opened();
  first.scenes.item = { pattern: '{place}_{datetime}.*', id: 'scene-{site}' };
  await first.save();
  const { file, scenes, save } = await opened(read(first.file));
  scenes.item.id = 'scene-{place}';
  expect((await save()).unreadable).toBeUndefined();
  expect((await reopened(file)).collections[0].item.id).toBe('scene-{place}');
});
