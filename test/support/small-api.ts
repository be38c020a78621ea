import { once } from 'node:events';
import http from 'node:http';
import { text } from 'node:stream/consumers';

/** A STAC API in memory, with pages of two and no bulk requests. `intercept` may answer in its place, and says so. */
export async function startSmallApi(intercept = () => false) {
  const [held, requests] = [new Map(), []];
  const server = http.createServer(async (request, response) => {
    const [{ method, headers }, url, body] = [request, new URL(request.url, 'http://127.0.0.1'), await text(request)];
    requests.push({ method, path: url.pathname, authorization: headers.authorization });
    if (intercept(request, response)) return;
    const answer = (status, value = {}) => response.writeHead(status).end(JSON.stringify(value));
    const key = method === 'POST' ? `${url.pathname}/${JSON.parse(body).id}` : url.pathname;
    if (url.pathname.endsWith('bulk_items')) return answer(404);
    if (method === 'DELETE') return answer(held.delete(key) ? 200 : 404);
    if (method === 'POST' && held.has(key)) return answer(409);
    if (method !== 'GET') return (held.set(key, JSON.parse(body)), answer(200));
    if (!key.endsWith('/items')) return answer(key === '/' || held.has(key) ? 200 : 404, held.get(key));
    const [all, from] = [[...held].filter(([each]) => each.startsWith(key)), Number(url.searchParams.get('from'))];
    const links = from + 2 < all.length ? [{ rel: 'next', href: `?from=${from + 2}` }] : [];
    answer(200, { features: all.slice(from, from + 2).map(([, item]) => item), links });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const stop = () => (server.closeAllConnections(), once(server.close(), 'close'));
  return { url: `http://127.0.0.1:${server.address().port}`, held, requests, stop };
}
