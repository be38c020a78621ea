import { expect, test } from 'vitest';
import { degreeTile, folderWith } from '../../test/support/files.ts';
import { resolved } from '../recipe/presets.ts';
import { jobsOfCollection } from '../sources/registry.ts';
import { propose } from './propose.ts';
import { redescribe } from './redescribe.ts';

const scenesOf = (stem, bands) =>
  ['20240101', '20240202'].flatMap((day) => bands.map((band) => `${stem}_${day}_${band}`));
const ACME = scenesOf('ACME', ['red', 'blue']);
const COVER = ['ESA_WorldCover_10m_2020_v100_N48E009_Map'];

async function proposedFor(names) {
  const uri = folderWith(Object.fromEntries(names.map((name) => [`${name}.tif`, degreeTile()])));
  return (await propose({ uri })).recipe.collections;
}

async function anew(collection, choice = {}, siblings = []) {
  return JSON.parse(JSON.stringify(await redescribe({ collection, siblings }, choice, [])));
}

async function idsOf(collection, siblings = []) {
  const ids = [];
  const setting = { siblings: siblings.map(resolved), onProblem: () => undefined };
  for await (const { id } of jobsOfCollection(resolved(collection), setting)) ids.push(id);
  return ids.sort();
}

test('working it out again changes nothing that a user has set over a proposal', async () => {
  const [own] = await proposedFor(ACME);
  Object.assign(own, { id: 'mine', title: 'Mine' });
  Object.assign(own.item, { id: 'x-{date}', footprint_asset: 'red', properties: { gsd: 2 }, statistics: true });
  own.item.computed.datetime = '$add($date(name.date), 1, "days")';
  delete own.item.proposed;
  own.item.assets[0].title = 'Edited in place';
  own.item.assets.push({ keys: 'blue', key: 'b' });
  expect(await anew(own)).toMatchObject({ lost: [], isAsProposed: false });
  expect((await anew(own)).collections).toEqual([own]);
});

test('references follow the parts and the keys that another description gives', async () => {
  const [{ asset_storage }] = await proposedFor(COVER);
  const item = {
    pattern: 'ESA_WorldCover_10m_{when}_v100_{square}_{asset}.*',
    computed: { where: 'name.square', note: '$tag("NOTE", "Map")' },
    assets: [{ keys: 'Map', title: 'Cover' }],
  };
  const { collections } = await anew({ id: 'c', asset_storage, item }, { preset: 'esa-worldcover' });
  expect(collections).toMatchObject([{ id: 'c', preset: 'esa-worldcover' }]);
  expect(collections[0].item).toEqual({
    computed: { where: 'name.tile', note: '$tag("NOTE", "map")' },
    assets: [{ keys: 'map', title: 'Cover' }],
  });
});

test('what single files have no place for is named, and the rest is kept', async () => {
  const [own] = await proposedFor(ACME);
  Object.assign(own.item, { id: 'x-{date}', footprint_asset: 'red', properties: { gsd: 2 } });
  const { collections, lost } = await anew(own, { isSingle: true });
  expect(lost).toEqual(['the id x-{date}', 'the choice of “red” as the footprint’s asset']);
  expect(collections[0].item).toEqual({ properties: { gsd: 2 } });
});

test('one of several Collections of a source keeps to its own files', async () => {
  const [cover, acme] = await proposedFor([...ACME, ...COVER]);
  expect((await anew(acme, {}, [cover])).collections).toEqual([acme]);
  const [single] = (await anew(acme, { isSingle: true }, [cover])).collections;
  expect(await idsOf(single, [cover])).toEqual(ACME.toSorted());
  expect((await anew(single, {}, [cover])).collections).toEqual([acme]);
  const [singleCover] = (await anew(cover, { isSingle: true }, [acme])).collections;
  expect(await idsOf(singleCover, [acme])).toEqual(COVER);
});

test('no file drops out when a Collection of two products is worked out again', async () => {
  const [cover, acme] = await proposedFor([...ACME, ...COVER]);
  const { collections } = await anew({ id: 'all', asset_storage: acme.asset_storage });
  expect(collections).toEqual([{ ...acme, id: 'all' }, cover]);
});
