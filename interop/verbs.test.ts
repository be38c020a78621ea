import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { run, stacsmith } from '../test/support/cli.ts';
import { folderWith, RASTERS, readJson, temporaryFolder } from '../test/support/files.ts';
import { CORPUS, PEERS } from './support.ts';

const SCENE = 'planet/hurricane-harvey/hurricane-harvey-0831/20170831_195425_SS02/20170831_195425_SS02.json';
const PLANET = 'planet/collection.json';

function workbench() {
  const cwd = temporaryFolder();
  fs.cpSync(path.join(CORPUS, 'catalogs', 'planet-disaster'), path.join(cwd, 'planet'), { recursive: true });
  for (const name of fs.readdirSync(cwd, { recursive: true })) fs.chmodSync(path.join(cwd, name), 0o755);
  const item = {
    ...readJson(cwd, SCENE),
    links: [],
    collection: undefined,
    assets: { extra: { href: './extra.txt' } },
  };
  const links = [
    { rel: 'root', href: './catalog.json' },
    { rel: 'item', href: `./${item.id}/${item.id}.json` },
    { rel: 'item', href: './new/new.json' },
  ];
  return folderWith(
    {
      'other/catalog.json': JSON.stringify({
        type: 'Catalog',
        stac_version: '1.1.0',
        id: 'other',
        description: 'd',
        links,
      }),
      [`other/${item.id}/${item.id}.json`]: JSON.stringify(item),
      [`other/${item.id}/extra.txt`]: 'same',
      'other/new/new.json': JSON.stringify({
        ...item,
        id: 'new',
        properties: { ...item.properties, datetime: '2020-01-01T00:00:00Z' },
      }),
      'other/new/extra.txt': 'new',
      'a.tif': fs.readFileSync(path.join(RASTERS, 'albers-5070.tif')),
    },
    cwd,
  );
}

/** Runs one command line with each tool, in a workbench of its own. */
function withBoth(line, prepare = () => undefined) {
  const tools = [
    (args, cwd) => stacsmith(args, { cwd }),
    (args, cwd) => run(path.join(PEERS, 'stac'), args, { cwd, env: { PYTHONWARNINGS: 'ignore' } }),
  ];
  return Promise.all(
    tools.map(async (tool) => {
      const cwd = workbench();
      await prepare(cwd);
      const { code, stdout, stderr } = await tool(line.replaceAll('@', `${cwd}/`).split(' '), cwd);
      expect(code, stderr).toBe(0);
      return { cwd, stdout: stdout.replaceAll(cwd, '') };
    }),
  );
}

/** Each document that a root leads to: its place, what it links to, and where its assets are. */
function structureOf(cwd, file, published = '\0') {
  const document = readJson(cwd, file);
  const target = (href) =>
    path.relative(cwd, path.resolve(cwd, path.dirname(file), href.replace(published, `${cwd}/copy`)));
  const links = document.links.filter(({ rel }) => /^(root|parent|child|item|collection)$/.test(rel));
  const assets = Object.entries(document.assets ?? {}).map(([key, { href, ...rest }]) => [
    key,
    target(href),
    fs.existsSync(path.join(cwd, target(href))),
    rest.title,
    rest.roles ?? [],
  ]);
  const own = {
    id: document.id,
    collection: document.collection,
    links: links.map(({ rel, href }) => `${rel} ${target(href)}`).sort(),
    assets: assets.sort(),
    isAbsolute: links.every(({ href }) => !href.startsWith('.')),
  };
  const below = links
    .filter(({ rel }) => rel === 'child' || rel === 'item')
    .map(({ href }) => structureOf(cwd, target(href), published));
  return Object.assign({ [file]: own }, ...below);
}

const rounded = (value) =>
  JSON.parse(
    JSON.stringify(value, (_, each) =>
      typeof each === 'number'
        ? Number(each.toFixed(5))
        : typeof each === 'string' && /^\d{4}-\d\d-\d\dT/.test(each)
          ? Math.round(Date.parse(each) / 1000)
          : each,
    ),
  );

test.each([
  [`copy @${PLANET} @copy`, 'copy/collection.json'],
  [`copy @${PLANET} @copy -a`, 'copy/collection.json'],
  [`copy @${PLANET} @copy -t ABSOLUTE_PUBLISHED -l https://example.org/stac`, 'copy/collection.json'],
  [`add @other/new/new.json @${PLANET}`],
  [`add @other/new/new.json @${PLANET} -a`],
  [`add-asset @${SCENE} more @a.tif --title More -r data -r visual`],
  [`add-asset @${SCENE} more @a.tif --move-assets`],
  [`move-assets @${PLANET} -s assets`],
  [`move-assets @${PLANET} -c -s assets`],
  [`merge @other/catalog.json @${PLANET}`],
  [`merge @other/catalog.json @${PLANET} -a`],
  [`merge @other/catalog.json @${PLANET} -c`],
  [`layout @${PLANET} \${year}/\${month}`],
  [`layout @${PLANET} \${year}/\${month} -s -k -a`],
])('%s leaves the catalog that stactools does', async (line, root = PLANET) => {
  const [ours, theirs] = (await withBoth(line)).map(({ cwd }) => structureOf(cwd, root, 'https://example.org/stac'));
  expect(Object.keys(theirs).length).toBeGreaterThan(5);
  expect(ours).toEqual(theirs);
});

const lines = ({ stdout }) =>
  stdout
    .trim()
    .split('\n')
    .map((line) => line.replace(/ (\(extensions.*)?$/, ''));

test.each([
  [`describe @${PLANET}`, lines],
  [`describe @${PLANET} -h`, lines],
  [`info @${PLANET} --no-progress`, lines],
  [`update-extent @${PLANET} -i`, ({ cwd }) => rounded(readJson(cwd, PLANET).extent)],
  [
    `migrate @${SCENE} -s`,
    ({ cwd }) =>
      (({ stac_version, id, geometry, properties }) => [stac_version, id, geometry, properties['proj:code']])(
        readJson(cwd, SCENE),
      ),
  ],
  [
    'create-item @a.tif image -r visual',
    ({ stdout }) =>
      (({ id, assets, properties: p }) => [
        id,
        assets.image.href,
        assets.image.roles,
        p['proj:shape'],
        p['proj:transform'],
        p['proj:code'],
      ])(JSON.parse(stdout)),
  ],
])('%s gives what stactools does', async (line, view) => {
  const [ours, theirs] = (await withBoth(line)).map(view);
  expect(ours).toEqual(theirs);
});

const itemFor = (cwd) =>
  folderWith(
    {
      'a.json': JSON.stringify({
        ...readJson(cwd, 'other/new/new.json'),
        stac_extensions: [],
        assets: { data: { href: './a.tif', roles: ['data'] } },
      }),
    },
    cwd,
  );

test('update-geometry gives the box that stactools does', async () => {
  const [ours, theirs] = (await withBoth('update-geometry @a.json -d 10 -p 5', itemFor)).map(
    ({ cwd }) => readJson(cwd, 'a.json').bbox,
  );
  expect(ours).toEqual(theirs);
});

test('add-raster gives the bands that stactools does', async () => {
  const [ours, theirs] = (await withBoth('add-raster @a.json', itemFor)).map(
    ({ cwd }) => readJson(cwd, 'a.json').assets.data['raster:bands'],
  );
  expect(ours).toMatchObject(theirs);
});

test('summary gives the ranges that stactools does', async () => {
  const fields = (cwd) =>
    folderWith(
      { 'fields.json': '{"metadata":{"eo:cloud_cover":{"summary":"r"},"view:sun_azimuth":{"summary":"r"}}}' },
      cwd,
    );
  const [ours, theirs] = (await withBoth(`summary @${PLANET} -f @fields.json -u -i`, fields)).map(
    ({ cwd }) => readJson(cwd, PLANET).summaries,
  );
  expect(Object.keys(theirs)).toHaveLength(2);
  expect(ours).toEqual(theirs);
});
