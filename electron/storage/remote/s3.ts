import fs from 'node:fs';
import {
  DeleteObjectCommand,
  GetObjectCommand,
  HeadObjectCommand,
  ListObjectsV2Command,
  PutObjectCommand,
  S3Client,
} from '@aws-sdk/client-s3';
import { parseKnownFiles } from '@smithy/core/config';
import type { Store } from '../../../shared/recipe/source-schema.ts';
import { hrefWithin } from '../../../shared/stac/hrefs.ts';
import { plainTag, type Download, type Driver } from './driver.ts';
import { headerOf } from './faults.ts';

const UNSIGNED = {
  credentials: { accessKeyId: '', secretAccessKey: '' },
  signer: { sign: async <T>(request: T) => request },
};

/** The SDK's own search for a region would go on to ask the instance-metadata address. */
async function regionOfProfile(): Promise<string | undefined> {
  const profile = process.env.AWS_PROFILE || 'default';
  return (await parseKnownFiles({ ignoreCache: true }))[profile]?.region;
}

export async function s3Driver(Bucket: string, store: Store): Promise<Driver> {
  const { env } = process;
  env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= 'true';
  const endpoint = store.endpoint ?? env.AWS_ENDPOINT_URL_S3 ?? env.AWS_ENDPOINT_URL;
  const clientIn = (region: string): S3Client =>
    new S3Client({
      region,
      endpoint,
      forcePathStyle: Boolean(endpoint),
      maxAttempts: 1,
      // Most compatible services refuse the checksums that the SDK adds by default.
      requestChecksumCalculation: 'WHEN_REQUIRED',
      responseChecksumValidation: 'WHEN_REQUIRED',
      ...(store.anonymous && UNSIGNED),
    });
  let region = store.region || env.AWS_REGION || env.AWS_DEFAULT_REGION || (await regionOfProfile()) || 'us-east-1';
  let client = clientIn(region);
  /** The SDK can follow a bucket to its region, but would do so again for every request. */
  const inRegion = async <T>(send: () => Promise<T>): Promise<T> => {
    const tried = region;
    return send().catch((error: unknown) => {
      const actual = headerOf(error, 'x-amz-bucket-region');
      if (!actual || actual === tried) throw error;
      if (actual !== region) [region, client] = [actual, clientIn(actual)];
      return send();
    });
  };
  const common = { Bucket, RequestPayer: store.requester_pays ? ('requester' as const) : undefined };
  return {
    accessAdvice:
      'Set AWS_PROFILE, or AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY. A public bucket needs anonymous, and some need requester_pays.',
    hrefOf: (key) => `s3://${Bucket}/${key}`,
    webUrlOf: (key) => hrefWithin(`https://${Bucket}.s3.${region}.amazonaws.com`, key),
    async list(Prefix, Delimiter, ContinuationToken, abortSignal) {
      const page = await inRegion(() =>
        client.send(new ListObjectsV2Command({ ...common, Prefix, Delimiter, ContinuationToken }), { abortSignal }),
      );
      return {
        files: (page.Contents ?? []).map((each) => ({
          path: each.Key!,
          size: each.Size!,
          modified: Number(each.LastModified),
          version: plainTag(each.ETag),
        })),
        folders: (page.CommonPrefixes ?? []).map((each) => each.Prefix!),
        next: page.NextContinuationToken,
      };
    },
    async stat(Key, abortSignal) {
      const head = await inRegion(() => client.send(new HeadObjectCommand({ ...common, Key }), { abortSignal }));
      return {
        path: Key,
        size: head.ContentLength!,
        modified: Number(head.LastModified),
        version: plainTag(head.ETag),
      };
    },
    async get(Key, offset, length, abortSignal) {
      const Range = `bytes=${offset}-${offset + length - 1}`;
      const { ContentRange, ETag, Body } = await inRegion(() =>
        client.send(new GetObjectCommand({ ...common, Key, Range }), { abortSignal }),
      );
      return { contentRange: ContentRange, version: plainTag(ETag), body: Body as Download['body'] };
    },
    async put(Key, { source, type, onlyIfAbsent, headers, isPublic }, abortSignal) {
      const params = {
        ...headers,
        ...(isPublic && { ACL: 'public-read' as const }),
        ...common,
        Key,
        ContentType: type,
        IfNoneMatch: onlyIfAbsent ? '*' : undefined,
      };
      if (typeof source === 'string')
        return inRegion(() => client.send(new PutObjectCommand({ ...params, Body: source }), { abortSignal }));
      const { Upload } = await import('@aws-sdk/lib-storage');
      // An upload takes a controller and no signal. Left running after a timeout, it would race its own retry.
      const abortController = new AbortController();
      abortSignal.addEventListener('abort', () => abortController.abort());
      return inRegion(() =>
        new Upload({ client, abortController, params: { ...params, Body: fs.createReadStream(source.file) } }).done(),
      );
    },
    remove: (Key, abortSignal) =>
      inRegion(() => client.send(new DeleteObjectCommand({ ...common, Key }), { abortSignal })),
  };
}
