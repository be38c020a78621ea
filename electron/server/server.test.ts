import { get } from 'node:http';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { served, startStacsmith } from '../../test/support/cli.ts';

let server;
beforeAll(async () => {
  server = await served(startStacsmith(['serve', '--port', 0]));
});
afterAll(() => server.stop());

const statusOf = (path, headers) =>
  new Promise((resolve) => get(server.origin, { path, headers }, (response) => resolve(response.resume().statusCode)));

test('the page is served with a strict policy, and the API only with the token', async () => {
  expect((await fetch(server.origin)).headers.get('content-security-policy')).toContain("script-src 'self';");
  expect((await server.post('session')).status).toBe(200);
  for (const headers of [{}, { authorization: 'Bearer wrong' }])
    expect((await fetch(`${server.origin}/api/session`, { method: 'POST', headers })).status).toBe(401);
});

test('another host name or origin is refused, even with the token', async () => {
  const { authorization } = server;
  expect(await statusOf('/', { host: 'rebound.invalid' })).toBe(403);
  expect(await statusOf('/api/session', { authorization, origin: 'http://page.invalid' })).toBe(403);
});

test('only the app’s own files are served', async () => {
  for (const path of ['/../../package.json', '/..%2f..%2fpackage.json']) expect(await statusOf(path)).toBe(404);
});

test('a port that is taken is reported', async () => {
  const { code, stderr } = await startStacsmith(['serve', '--port', new URL(server.url).port]).finished;
  expect([code, stderr]).toEqual([2, expect.stringContaining('--port 0')]);
});
