import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { bucketSuite } from '../../../test/support/bucket-suite.ts';
import { buildWith, jsonLines, stacsmith } from '../../../test/support/cli.ts';
import { startS3 } from '../../../test/support/emulators.ts';
import { degreeTile, folderWith } from '../../../test/support/files.ts';
import { startWebStore } from '../../../test/support/web-store.ts';

const { emulator } = bucketSuite(startS3, { pageLength: 1000 });

async function footprintThrough(interfere, flags = [], env = {}) {
  const store = await startWebStore({ 'bucket/a.tif': degreeTile() }, interfere);
  onTestFinished(store.stop);
  const { stdout, stderr } = await stacsmith(['footprint', 's3://bucket/a.tif', '--endpoint', store.url, ...flags], {
    env,
  });
  return {
    bbox: jsonLines(stdout)[0]?.bbox,
    stderr,
    headers: store.requests.map(({ headers }) => headers),
    requests: store.requests,
  };
}

test('an anonymous read is unsigned, and needs no credentials', async () => {
  const { bbox, headers } = await footprintThrough(undefined, ['--anonymous'], { AWS_ACCESS_KEY_ID: undefined });
  expect(bbox).toEqual([10, 50, 11, 51]);
  expect(headers.filter(({ authorization }) => authorization)).toEqual([]);
});

test('with no credentials, the message says how to give them', async () => {
  expect((await footprintThrough(undefined, [], { AWS_ACCESS_KEY_ID: undefined })).stderr).toMatch(
    /needs credentials.*AWS_PROFILE.*anonymous/,
  );
});

test('requester pays is stated on every request', async () => {
  const { headers } = await footprintThrough(undefined, ['--requester-pays']);
  expect(new Set(headers.map((each) => each['x-amz-request-payer']))).toEqual(new Set(['requester']));
});

test('a bucket’s region is found', async () => {
  const redirect = ({ headers }, response) =>
    !headers.authorization.includes('/eu-north-1/') &&
    response.writeHead(301, { 'x-amz-bucket-region': 'eu-north-1' }).end();
  expect((await footprintThrough(redirect)).bbox).toEqual([10, 50, 11, 51]);
});

test('a request to slow down is honoured', async () => {
  const slowDown = (_, response, number) =>
    number === 1 && response.writeHead(503, { 'Retry-After': '1' }).end('<Error><Code>SlowDown</Code></Error>');
  const { bbox, requests } = await footprintThrough(slowDown);
  expect(bbox).toEqual([10, 50, 11, 51]);
  expect(requests[1].time - requests[0].time).toBeGreaterThanOrEqual(990);
});

test('a profile’s region is used', async () => {
  const config = path.join(
    folderWith({ config: '[default]\nregion = us-west-1\n[profile p]\nregion = ap-south-1\n' }),
    'config',
  );
  const credentials = path.join(
    folderWith({ keys: '[p]\naws_access_key_id = a\naws_secret_access_key = b\n' }),
    'keys',
  );
  const regionWith = async (env) =>
    (
      await footprintThrough(undefined, [], {
        AWS_CONFIG_FILE: config,
        AWS_SHARED_CREDENTIALS_FILE: credentials,
        ...env,
      })
    ).headers[0].authorization.split('/')[2];
  expect(await regionWith({})).toBe('us-west-1');
  expect(await regionWith({ AWS_PROFILE: 'p' })).toBe('ap-south-1');
  expect(await regionWith({ AWS_PROFILE: 'p', AWS_REGION: 'eu-west-3' })).toBe('eu-west-3');
});

test('each file that is uploaded has its media type', async () => {
  const { store } = emulator();
  const built = await buildWith(
    { 'a_20240101.tif': degreeTile() },
    { item: { thumbnail: 16 } },
    { more: { export: { copy_assets: true, format: 'tree,geoparquet' } }, flags: ['--dry-run'] },
  );
  await stacsmith(['build', 'recipe.json', '-o', `${store.uri}/typed`, '--endpoint', store.endpoint], {
    cwd: built.folder,
  });
  const typeOf = async (name) => (await fetch(`${store.endpoint}/bucket/typed/c/${name}`)).headers.get('content-type');
  expect(
    await Promise.all(
      ['a_20240101/a_20240101.tif', 'a_20240101/a_20240101.thumbnail.png', 'items.parquet'].map(typeOf),
    ),
  ).toEqual(['image/tiff; application=geotiff', 'image/png', 'application/vnd.apache.parquet']);
});
