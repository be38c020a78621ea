import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { stacsmith } from '../../../test/support/cli.ts';
import { folderWith, RASTERS } from '../../../test/support/files.ts';

test('an Item whose own fit is over the budget fails the tuning, which still serves the others', async () => {
  const tile = fs.readFileSync(path.join(RASTERS, 'modis-h25v03.tif'));
  const collection = { id: 'c', asset_storage: [{ uri: 'data' }], overrides: { own: { max_error: '20km' } } };
  const cwd = folderWith({
    'data/own.tif': tile,
    'data/shared.tif': tile,
    'r.json': JSON.stringify({ id: 'r', collections: [collection] }),
  });
  const { code, stdout, stderr } = await stacsmith(['tune', 'r.json', '--error', '100m'], { cwd });
  expect(JSON.parse(stdout)).toMatchObject({ met: false, footprint: { max_error: '100m' }, worst: { id: 'own' } });
  expect(stderr).toContain('its own fit is over the budget');
  expect(code).toBe(1);
});
