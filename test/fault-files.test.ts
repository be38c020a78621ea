import fs from 'node:fs';
import path from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { stacsmith } from './support/cli.ts';
import { FAULTS, readJson, temporaryFolder, walkCatalog } from './support/files.ts';

const FILES = path.join(FAULTS, 'files');
const EXPECTED = readJson(FILES, 'expected.json');
/** The cases whose notes in expected.json ask for a warning. */
const WARNINGS = { 'mapping-against-lonlat': /grid mapping/, 'shp-gbk-unmarked': /encoding/ };

const env = { PATH: '' };
beforeAll(() => {
  env.PATH = temporaryFolder();
  fs.symlinkSync(process.execPath, path.join(env.PATH, path.basename(process.execPath)));
});

const flat = (bbox) => (bbox.length === 6 ? [0, 1, 3, 4].map((at) => bbox[at]) : bbox);

function expectNear(actual, wanted, tolerance) {
  const errors = wanted.map((value, at) => Math.abs(actual[at] - value));
  expect(Math.max(...errors), `${actual} against ${wanted}`).toBeLessThanOrEqual(tolerance);
}

/** A field stands on the Item, or on its data asset. */
const fieldOf = ({ properties, assets }, name) =>
  [properties, ...Object.values(assets)].find((fields) => name in fields)?.[name];

/** What each key of a case asks of its Items. A key that has no check here fails the test. */
const CHECKS = {
  items: (items, count) => expect(items).toHaveLength(count),
  bbox: ([item], bbox, { bbox_tolerance_degrees: tolerance }) => expectNear(flat(item.bbox), bbox, tolerance),
  range([{ properties }], range) {
    const times = [properties.start_datetime, properties.end_datetime].map((time) => time ?? properties.datetime);
    expect(times.map(Date.parse), String(times)).toEqual(range.map(Date.parse));
  },
  props([item], fields) {
    for (const [name, value] of Object.entries(fields)) expect(fieldOf(item, name), name).toEqual(value);
  },
  has([item], names) {
    for (const name of names) expect(fieldOf(item, name), name).toBeDefined();
  },
  vector_bbox(items, bbox) {
    const vectors = items.filter((item) => fieldOf(item, 'table:row_count') !== undefined);
    expect(vectors.map((item) => fieldOf(item, 'table:row_count'))).toEqual([3, 3, 3, 3]);
    for (const item of vectors) expectNear(flat(item.bbox), bbox, 0.0002);
  },
  // The names are in an encoding that nothing states, so the warning is what is checked.
  columns: ([item], names) => expect(fieldOf(item, 'table:columns').length).toBeGreaterThanOrEqual(names.length),
};

test('every folder has its right values', () => {
  const folders = fs.readdirSync(FILES).filter((name) => name !== 'expected.json');
  expect(folders.sort()).toEqual(Object.keys(EXPECTED).sort());
});

test.each(Object.keys(EXPECTED))('%s gives its right values through init and build, with only Node', async (name) => {
  const cwd = temporaryFolder();
  const succeed = async (...args) => {
    const result = await stacsmith(args, { cwd, env });
    expect(result.code, `${args[0]}: ${result.stderr}${result.stdout}`).toBe(0);
    return result;
  };
  await succeed('init', path.join(FILES, name), '-o', 'recipe.yaml');
  const { stderr } = await succeed('build', 'recipe.yaml', '-o', 'out');
  const { items } = walkCatalog(path.join(cwd, 'out'));
  const { note: _, bbox_tolerance_degrees: __, ...asked } = EXPECTED[name];
  for (const [key, value] of Object.entries(asked)) CHECKS[key](items, value, EXPECTED[name]);
  if (name in WARNINGS) expect(stderr).toMatch(WARNINGS[name]);
  await succeed('validate', 'out/catalog.json', '--offline');
  await succeed('audit', 'out/catalog.json');
});

test('one drive that holds every folder gives each of their Items, and a rebuild writes nothing', async () => {
  const cwd = temporaryFolder();
  const run = (...args) => stacsmith(args, { cwd, env });
  expect(await run('init', FILES, '-o', 'recipe.yaml')).toMatchObject({ code: 0 });
  expect(await run('build', 'recipe.yaml', '-o', 'out')).toMatchObject({ code: 0 });
  const folders = walkCatalog(path.join(cwd, 'out')).items.map(
    ({ assets }) => /\/files\/([^/]+)/.exec(assets.data.href)[1],
  );
  expect(folders.sort()).toEqual(
    Object.entries(EXPECTED)
      .flatMap(([name, { items }]) => Array(items).fill(name))
      .sort(),
  );
  expect((await run('build', 'recipe.yaml', '-o', 'out')).stderr).toContain(' 0 written');
});
