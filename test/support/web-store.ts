import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';

/**
 * Serves files by range on loopback, and notes each request. `interfere` may answer in its place, by returning true,
 * or change the request first.
 */
export async function startWebStore(files, interfere = () => false) {
  const requests = [];
  const tags = new WeakMap();
  const server = createServer(async (request, response) => {
    const noted = { url: request.url, headers: request.headers, bytes: 0, time: Date.now() };
    if (await interfere(request, response, requests.push(noted))) return;
    const file = files[decodeURIComponent(request.url.split('?')[0].slice(1))];
    if (!file) return void response.writeHead(404).end();
    if (!tags.has(file)) tags.set(file, `"${createHash('md5').update(file).digest('hex')}"`);
    const [, first, last] = /(\d+)-(\d*)/.exec(request.headers.range ?? '') ?? [];
    const body = first ? file.subarray(Number(first), last ? Number(last) + 1 : undefined) : file;
    const range = first && { 'Content-Range': `bytes ${first}-${Number(first) + body.length - 1}/${file.length}` };
    response.writeHead(first ? 206 : 200, {
      ETag: tags.get(file),
      'Accept-Ranges': 'bytes',
      'Content-Length': body.length,
      'Last-Modified': new Date(1e12).toUTCString(),
      ...range,
    });
    if (request.method !== 'HEAD') noted.bytes = body.length;
    response.end(body);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    requests,
    stop: () => (server.close(), server.closeAllConnections()),
  };
}
