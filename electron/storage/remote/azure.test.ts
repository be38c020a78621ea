import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { bucketSuite } from '../../../test/support/bucket-suite.ts';
import { stacsmith } from '../../../test/support/cli.ts';
import { startAzure } from '../../../test/support/emulators.ts';
import { temporaryFolder, walkCatalog } from '../../../test/support/files.ts';

const { emulator } = bucketSuite(startAzure, { pageLength: 5000 });

test('a SAS token reads, and reaches no catalog, chunk file, state or message', async () => {
  const { store, sas, put } = emulator();
  await put('scenes/broken.tif', 'not a raster');
  const output = temporaryFolder();
  const said = [];
  for (const command of ['build', 'chunks'])
    said.push(await stacsmith([command, `${store.uri}/scenes?${sas}`, '--endpoint', store.endpoint, '-o', output]));
  expect(walkCatalog(output).items).toHaveLength(2);
  const files = fs.readdirSync(output, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const everything =
    JSON.stringify(said) + files.map((entry) => fs.readFileSync(path.join(entry.parentPath, entry.name), 'utf8'));
  expect(everything).toContain('broken.tif');
  expect(everything).not.toContain('sig=');
});

test('a wrong token is refused in plain words, without being repeated', async () => {
  const { store, sas } = emulator();
  const { code, stderr } = await stacsmith([
    'build',
    `${store.uri}?${sas.replace('sig=', 'sig=AAAA')}`,
    '--endpoint',
    store.endpoint,
    '-o',
    temporaryFolder(),
  ]);
  expect([code, stderr]).toEqual([2, expect.stringMatching(/container\/ is closed to these credentials.*SAS token/)]);
  expect(stderr).not.toContain('AAAA');
});

test('a connection string in the environment gives the endpoint and the key', async () => {
  const { store, env } = emulator();
  const AZURE_STORAGE_CONNECTION_STRING = `AccountName=account;AccountKey=${env.TEST_KEY};BlobEndpoint=${store.endpoint}`;
  const { stdout } = await stacsmith(['footprint', `${store.uri}/scenes/2025/b_20250101.tif`], {
    env: { AZURE_STORAGE_CONNECTION_STRING },
  });
  expect(JSON.parse(stdout).bbox).toEqual([12, 50, 13, 51]);
});
