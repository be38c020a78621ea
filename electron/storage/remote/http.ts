import type { Store } from '../../../shared/recipe/source-schema.ts';
import { encodePath } from '../../../shared/stac/hrefs.ts';
import { revealed } from '../secrets.ts';
import { plainTag, type Download, type Driver } from './driver.ts';

const versionOf = ({ headers }: Response): string | undefined =>
  plainTag(headers.get('etag')) ?? headers.get('last-modified') ?? undefined;

/** `base` is a folder's URL, as it was written. Keys start from there. */
export function httpDriver(base: string, store: Store): Driver {
  const query = revealed(store.token)?.replace(/^\??/, '?') ?? '';
  const hrefOf = (key: string): string => `${base}/${encodePath(key)}`;
  const request = async (key: string, range: string, signal: AbortSignal): Promise<Response> => {
    // A signature covers the path in its strictest spelling.
    const url = query ? `${base}/${key.split('/').map(encodeURIComponent).join('/')}${query}` : hrefOf(key);
    const response = await fetch(url, { signal, headers: { Range: `bytes=${range}` } });
    if (response.ok || response.status === 416) return response;
    throw Object.assign(new Error(response.statusText), { response });
  };
  return {
    accessAdvice: 'Check that the URL is public, or that its signature has not expired.',
    hrefOf,
    // By GET, since a signed URL allows no other method.
    async stat(key, signal) {
      const response = await request(key, '0-0', signal);
      const { status, headers } = response;
      const stated =
        status === 416
          ? '0'
          : status === 206
            ? headers.get('content-range')?.split('/')[1]
            : headers.get('content-length');
      let size = Number(stated ?? NaN);
      if (status === 206) await response.arrayBuffer();
      else if (size >= 0) await response.body?.cancel();
      if (Number.isNaN(size)) {
        size = 0;
        for await (const chunk of (status === 206 ? await request(key, '0-', signal) : response).body!)
          size += chunk.length;
      }
      return {
        path: key,
        size,
        modified: Date.parse(headers.get('last-modified') ?? '') || Date.now(),
        version: versionOf(response),
      };
    },
    async get(key, offset, length, signal) {
      const response = await request(key, `${offset}-${offset + length - 1}`, signal);
      // A range past the end means that the file has shrunk, and a size of zero says as much.
      const contentRange =
        response.status === 416
          ? '0-0/0'
          : response.status === 206
            ? response.headers.get('content-range')!
            : undefined;
      return { contentRange, version: versionOf(response), body: response.body as Download['body'] };
    },
  };
}
