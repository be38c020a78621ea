import http from 'node:http';
import path from 'node:path';
import { expect, test } from 'vitest';
import { defineTask, parsePayload, runPayload } from '../electron/task.ts';
import { startS3 } from '../test/support/emulators.ts';
import { folderWith, readJson } from '../test/support/files.ts';
import { startWebStore } from '../test/support/web-store.ts';
import { CORPUS, python } from './support.ts';

const publish = defineTask({
  name: 'publish',
  version: '1.0.0',
  process: ({ each, upload, derive, stamp, options }) =>
    each(async (item) => {
      const made = derive(await upload(item));
      return stamp({ ...made, properties: { ...made.properties, options } });
    }),
});

const PATTERNS = [
  "$[?(@.id =~ 'S2[AB].*')]",
  "$[?(@.id =~ '^L')]",
  "$[?(@.id=~'52\\\\w')]",
  "$[?(@.properties.['mgrs:utm_zone'] == 52)]",
  "$[?(@.properties.['eo:cloud_cover'] < 78.3 & @.properties.platform = 'sentinel-2a')]",
  "$[?(@.properties.'eo:cloud_cover' >= 80.0)]",
  "$[?(@.properties.platform != 'x')]",
  '$[?(@.assets.local)]',
  '$[?(@.absent)]',
  '$[*].assets.*',
  '$[0].bbox[1]',
  '$..platform',
  "$[?(@.properties.instruments[*] == 'msi')]",
  '$[?(@.bbox.`len` == 4)]',
];

function payloads() {
  const published = readJson(CORPUS, 'payloads', 'sentinel2-l2a-j2k-payload.json');
  const folder = folderWith({ 'local.tif': 'a', 'notes.txt': 'b' });
  // The peer would fetch whatever a structural link leads to.
  const features = published.features.map((item) => ({
    ...item,
    links: item.links.filter(({ rel }) => rel === 'self'),
    assets: {
      ...item.assets,
      local: { href: path.join(folder, 'local.tif'), type: 'image/tiff' },
      notes: { href: path.join(folder, 'notes.txt'), type: 'text/plain' },
    },
  }));
  const [{ upload_options: upload }] = published.process;
  const plain = { path_template: 's3://bucket/${id}/${date}', public_assets: ['notes'], s3_urls: true };
  const processes = [
    [
      {
        ...published.process[0],
        upload_options: { ...upload, path_template: upload.path_template.replace('sentinel-cogs', 'bucket') },
      },
    ],
    { upload_options: plain, workflow_options: { a: 1, b: { c: 1 } }, tasks: { publish: { b: { d: 2 } } } },
    [
      {
        upload_options: plain,
        collection_options: {
          [features[0].collection]: {
            upload_options: { path_template: 's3://bucket/own/${id}', headers: { ContentType: 'a/b' } },
          },
        },
      },
    ],
    [{ upload_options: { ...plain, collections: 'MAP' } }],
    ...PATTERNS.map((pattern) => [
      {
        upload_options: plain,
        collection_matchers: [
          { type: 'jsonpath', pattern, collection_name: 'hit' },
          { type: 'catch_all', collection_name: 'miss' },
        ],
      },
    ]),
  ];
  return processes.map((process) =>
    JSON.stringify({ ...published, features, process }).replace('"MAP"', '{"b":"$[0]","2024":"$[0]"}'),
  );
}

test('the same payloads give stac-task’s collections, hrefs, keys and headers', async () => {
  const bucket = await startS3();
  const recorder = await startWebStore({}, (request, response) =>
    request.pipe(
      http.request(
        bucket.store.endpoint + request.url,
        { method: request.method, headers: request.headers },
        (answer) => answer.pipe(response.writeHead(answer.statusCode, answer.headers)),
      ),
    ),
  );
  const uploads = () =>
    recorder.requests
      .splice(0)
      .filter(({ headers }) => headers['content-type'])
      .map(({ url, headers }) =>
        [url.split('?')[0], headers['content-type'], headers['cache-control'], headers['x-amz-acl']].join(' '),
      )
      .sort();
  const view = ({ features, process }) => [
    process,
    features.map(({ id, collection, assets, links, properties, stac_extensions }) => [
      id,
      collection,
      Object.entries(assets).map(([key, { href }]) => [key, href]),
      links.filter(({ rel }) => rel === 'derived_from'),
      properties.options,
      properties['processing:software'],
      stac_extensions.filter((each) => each.includes('processing')),
    ]),
  ];
  Object.assign(process.env, {
    AWS_ENDPOINT_URL: recorder.url,
    AWS_DEFAULT_REGION: 'us-east-1',
    AWS_REQUEST_CHECKSUM_CALCULATION: 'when_required',
  });
  try {
    const texts = payloads();
    const [theirs, theirUploads] = [await python('peer_task.py', texts), uploads()];
    const ours = [];
    for (const text of texts)
      ours.push(
        JSON.parse(JSON.stringify(await runPayload(publish, parsePayload(text), { onProblem: () => undefined }))),
      );
    expect(ours.map(view)).toEqual(theirs.map(view));
    expect(uploads()).toEqual(theirUploads);
    expect(new Set(theirs.map(({ features }) => features[0].collection))).toEqual(
      new Set(['sentinel-2-l2a', 'b', 'hit', 'miss']),
    );
  } finally {
    recorder.stop();
    await bucket.stop();
  }
});
