import { expect, onTestFinished, test } from 'vitest';
import { bucketSuite } from '../../../test/support/bucket-suite.ts';
import { jsonLines, stacsmith } from '../../../test/support/cli.ts';
import { startS3 } from '../../../test/support/emulators.ts';
import { degreeTile } from '../../../test/support/files.ts';
import { startWebStore } from '../../../test/support/web-store.ts';

bucketSuite(startS3, { pageLength: 1000 });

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
