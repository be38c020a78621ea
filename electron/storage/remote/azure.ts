import { BlobServiceClient, StorageSharedKeyCredential, type BlobItem } from '@azure/storage-blob';
import type { Store } from '../../../shared/recipe/source-schema.ts';
import { encodePath } from '../../../shared/stac/hrefs.ts';
import { revealed } from '../common/secrets.ts';
import type { FileEntry } from '../common/storage.ts';
import { commonHeaders, plainTag, type Download, type Driver } from './driver.ts';

const NO_RETRIES = { retryOptions: { maxTries: 1 } };

/** What the environment holds for one account. Credentials meant for another are never sent. */
function fromEnvironment(account: string): { endpoint?: string; token?: string; key?: string } {
  const { env } = process;
  const parts = (env.AZURE_STORAGE_CONNECTION_STRING ?? '').split(';').map((part) => part.split(/=(.*)/s));
  const { AccountName, AccountKey, BlobEndpoint, SharedAccessSignature } = Object.fromEntries(parts) as Record<
    string,
    string | undefined
  >;
  if (AccountName === account || BlobEndpoint?.split(/[/.]/).includes(account))
    return { endpoint: BlobEndpoint, token: SharedAccessSignature, key: AccountKey };
  return (env.AZURE_STORAGE_ACCOUNT ?? account) === account
    ? { token: env.AZURE_STORAGE_SAS_TOKEN, key: env.AZURE_STORAGE_KEY }
    : {};
}

async function serviceFor(account: string, store: Store): Promise<BlobServiceClient> {
  const ambient = fromEnvironment(account);
  const url = (store.endpoint ?? ambient.endpoint ?? `https://${account}.blob.core.windows.net`).replace(/\/+$/, '');
  const given = { token: revealed(store.token), key: revealed(store.account_key) };
  const { token, key } = given.token || given.key || store.anonymous ? given : ambient;
  if (token) return new BlobServiceClient(`${url}?${token.replace(/^\?/, '')}`, undefined, NO_RETRIES);
  if (key) return new BlobServiceClient(url, new StorageSharedKeyCredential(account, key), NO_RETRIES);
  if (store.anonymous) return new BlobServiceClient(url, undefined, NO_RETRIES);
  const { DefaultAzureCredential } = await import('@azure/identity');
  return new BlobServiceClient(url, new DefaultAzureCredential(), NO_RETRIES);
}

function entryOf(
  path: string,
  properties: Partial<Pick<BlobItem['properties'], 'contentLength' | 'lastModified' | 'etag'>>,
): FileEntry {
  return {
    path,
    size: properties.contentLength!,
    modified: Number(properties.lastModified),
    version: plainTag(properties.etag),
  };
}

export async function azureDriver(account: string, name: string, store: Store): Promise<Driver> {
  const container = (await serviceFor(account, store)).getContainerClient(name);
  return {
    accessAdvice:
      'Give a SAS token or an account key that is still valid, or sign in with az login. A public container needs anonymous.',
    hrefOf: (key) => `${container.url.split('?')[0]}/${encodePath(key)}`,
    async list(prefix, delimiter, continuationToken, abortSignal) {
      const options = { prefix, abortSignal };
      const listing = delimiter ? container.listBlobsByHierarchy(delimiter, options) : container.listBlobsFlat(options);
      const [{ value }] = [await listing.byPage({ continuationToken }).next()];
      const { blobItems, blobPrefixes = [] } = value.segment as {
        blobItems: BlobItem[];
        blobPrefixes?: { name: string }[];
      };
      return {
        // An account with a hierarchical namespace lists each folder as an empty blob.
        files: blobItems.map((blob) => entryOf(blob.name, blob.properties)).filter(({ size }) => size > 0),
        folders: blobPrefixes.map((folder) => folder.name),
        next: value.continuationToken as string | undefined,
      };
    },
    stat: async (key, abortSignal) => entryOf(key, await container.getBlobClient(key).getProperties({ abortSignal })),
    async get(key, offset, length, abortSignal) {
      const { contentRange, etag, readableStreamBody } = await container
        .getBlobClient(key)
        .download(offset, length, { abortSignal });
      return { contentRange, version: plainTag(etag), body: readableStreamBody as Download['body'] };
    },
    put(key, { source, type, onlyIfAbsent, headers }, abortSignal) {
      const blob = container.getBlockBlobClient(key);
      const options = {
        abortSignal,
        blobHTTPHeaders: {
          blobContentType: type,
          ...Object.fromEntries(
            Object.entries(commonHeaders(headers)).map(([header, value]) => [`blobC${header.slice(1)}`, value]),
          ),
        },
        metadata: headers?.Metadata as Record<string, string> | undefined,
        conditions: onlyIfAbsent ? { ifNoneMatch: '*' } : {},
      };
      return typeof source === 'string'
        ? blob.uploadData(Buffer.from(source), options)
        : blob.uploadFile(source.file, options);
    },
    remove: (key, abortSignal) => container.deleteBlob(key, { abortSignal }),
  };
}
