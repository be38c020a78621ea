import fs from 'node:fs';
import path from 'node:path';
import { expect, test, vi } from 'vitest';
import { parse } from 'yaml';
import { ROOT } from '../test/support/files.ts';

test.each([
  [[], 1],
  [['no-sandbox'], 0],
])('with the switches %j, the sandbox is forced %i times', async (switches, times) => {
  const app = {
    commandLine: { hasSwitch: (name) => switches.includes(name) },
    enableSandbox: vi.fn(),
    whenReady: () => new Promise(() => undefined),
  };
  vi.resetModules();
  vi.doMock('electron', () => ({ app }));
  await import('./main.ts');
  expect(app.enableSandbox).toHaveBeenCalledTimes(times);
});

test('the macOS app is signed ad hoc, without the runtime that would refuse that', () => {
  const { mac } = parse(fs.readFileSync(path.join(ROOT, 'electron-builder.yml'), 'utf8'));
  expect(mac).toMatchObject({ identity: '-', hardenedRuntime: false });
});
