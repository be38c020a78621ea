import { once } from 'node:events';
import net from 'node:net';
import path from 'node:path';
import { GetObjectCommand, PutObjectCommand, S3Client } from '@aws-sdk/client-s3';
import { BlobServiceClient, ContainerSASPermissions, StorageSharedKeyCredential } from '@azure/storage-blob';
import { start, until } from './cli.ts';
import { readJson, ROOT, temporaryFolder } from './files.ts';

/** On Windows, what lies in node_modules/.bin is a shell script, which Node cannot run. */
function bin(name, packageName = name) {
  const folder = path.join(ROOT, 'node_modules', packageName);
  return path.join(folder, readJson(folder, 'package.json').bin[name]);
}

export async function freePort() {
  const server = net.createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Starts a server on a free loopback port, and waits until it listens. */
export async function listening(program, argsFor, env = {}) {
  const port = await freePort();
  const { child, output, finished } = start(program, argsFor(port), { env, cwd: temporaryFolder() });
  const answers = () =>
    new Promise((resolve) => {
      const socket = net.connect(port, '127.0.0.1', () => resolve(socket.end())).on('error', () => resolve(false));
    });
  await Promise.race([
    until(answers),
    finished.then(() => Promise.reject(new Error(`${program} stopped: ${output.stdout}${output.stderr}`))),
  ]);
  return { port, stop: () => (child.kill('SIGKILL'), finished) };
}

/** Each emulator gives a store with one empty bucket, and its own SDK's way to put and get objects. */

export async function startS3() {
  const { port, stop } = await listening(process.execPath, (at) => [
    '--openssl-legacy-provider',
    bin('s3rver'),
    '-d',
    '.',
    '-a',
    '127.0.0.1',
    '-p',
    at,
    '--silent',
    '--no-vhost-buckets',
    '--configure-bucket',
    'bucket',
  ]);
  const endpoint = `http://127.0.0.1:${port}`;
  process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED = 'true';
  const client = new S3Client({
    endpoint,
    region: 'us-east-1',
    forcePathStyle: true,
    requestChecksumCalculation: 'WHEN_REQUIRED',
  });
  return {
    store: { uri: 's3://bucket', endpoint },
    hrefBase: 's3://bucket',
    env: {},
    put: (Key, Body) => client.send(new PutObjectCommand({ Bucket: 'bucket', Key, Body })),
    get: async (Key) => (await client.send(new GetObjectCommand({ Bucket: 'bucket', Key }))).Body.transformToString(),
    stop,
  };
}

export async function startAzure() {
  const key = Buffer.from('a key for tests only').toString('base64');
  const flags = [
    '--blobHost',
    '127.0.0.1',
    '--inMemoryPersistence',
    '--silent',
    '--skipApiVersionCheck',
    '--disableTelemetry',
  ];
  const { port, stop } = await listening(
    process.execPath,
    (at) => [bin('azurite-blob', 'azurite'), '--blobPort', at, ...flags],
    {
      AZURITE_ACCOUNTS: `account:${key}`,
    },
  );
  const endpoint = `http://127.0.0.1:${port}/account`;
  const container = new BlobServiceClient(endpoint, new StorageSharedKeyCredential('account', key)).getContainerClient(
    'container',
  );
  await container.create();
  const signed = await container.generateSasUrl({
    permissions: ContainerSASPermissions.parse('rl'),
    expiresOn: new Date(Date.now() + 3_600_000),
  });
  return {
    store: { uri: 'blob://account/container', endpoint, account_key: '${{ secrets.test-key }}' },
    hrefBase: `${endpoint}/container`,
    env: { TEST_KEY: key },
    sas: signed.split('?')[1],
    put: (name, body) => container.getBlockBlobClient(name).uploadData(Buffer.from(body)),
    get: async (name) => String(await container.getBlobClient(name).downloadToBuffer()),
    stop,
  };
}
