import path from 'node:path';
import { bucketSuite } from '../test/support/bucket-suite.ts';
import { listening } from '../test/support/emulators.ts';
import { PEERS } from './support.ts';

async function startGoogle() {
  const { port, stop } = await listening(path.join(PEERS, 'gcp-storage-emulator'), (at) => [
    'start',
    '-H',
    '127.0.0.1',
    '--port',
    at,
    '--in-memory',
    '--quiet',
    '--default-bucket',
    'bucket',
  ]);
  const endpoint = `http://127.0.0.1:${port}`;
  return {
    store: { uri: 'gs://bucket', endpoint },
    hrefBase: 'gs://bucket',
    env: {},
    async put(name, body) {
      const response = await fetch(
        `${endpoint}/upload/storage/v1/b/bucket/o?uploadType=media&name=${encodeURIComponent(name)}`,
        { method: 'POST', body, headers: { 'Content-Type': 'application/octet-stream' } },
      );
      if (!response.ok) throw new Error(await response.text());
    },
    get: async (name) =>
      (await fetch(`${endpoint}/storage/v1/b/bucket/o/${encodeURIComponent(name)}?alt=media`)).text(),
    stop,
  };
}

// The emulator answers every listing in one page.
bucketSuite(startGoogle, { pageLength: 0 });
