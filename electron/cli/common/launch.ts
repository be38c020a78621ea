import { spawn, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { packageFile } from '../../runtime/package-root.ts';

const DOWNLOAD_TIMEOUT_MS = 300_000;
/** Electron that fails this soon never showed a window. */
const STARTUP_MS = 10_000;
/** An opener that is still running after this long has become the browser. */
const OPENER_MS = 2000;

export function hasDisplay(): boolean {
  return ['darwin', 'win32'].includes(process.platform) || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
}

function electronFolder(): string | undefined {
  try {
    return path.dirname(createRequire(packageFile('package.json')).resolve('electron/package.json'));
  } catch {
    return undefined;
  }
}

/** Looked for by hand, since importing the package under Node would start a download. */
export function electronBinary(): string | undefined {
  const folder = electronFolder();
  if (!folder || !fs.existsSync(path.join(folder, 'path.txt'))) return undefined;
  const binary = path.join(folder, 'dist', fs.readFileSync(path.join(folder, 'path.txt'), 'utf8').trim());
  return fs.existsSync(binary) ? binary : undefined;
}

/** Runs the app in Electron until its window closes. Returns why it could not, if it could not. */
export async function runElectron(location: string | undefined): Promise<string | undefined> {
  const folder = electronFolder();
  if (!folder) return 'Electron is not installed';
  if (!electronBinary()) {
    if (process.env.ELECTRON_SKIP_BINARY_DOWNLOAD)
      return 'Electron’s binary is missing and its download is switched off';
    console.error('Downloading Electron, once…');
    spawnSync(process.execPath, [path.join(folder, 'install.js')], { stdio: 'ignore', timeout: DOWNLOAD_TIMEOUT_MS });
  }
  const binary = electronBinary();
  if (!binary) return 'Electron’s binary could not be downloaded';
  console.error('Opening Stacsmith in Electron.');
  const started = Date.now();
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined, STACSMITH_OPEN: location };
  const child = spawn(binary, [packageFile('dist', 'node', 'main.js')], { stdio: 'inherit', env });
  return new Promise((resolve) => {
    child.on('error', (error) => resolve(`Electron could not start (${error.message})`));
    child.on('exit', (code, signal) =>
      resolve(
        code !== 0 && Date.now() - started < STARTUP_MS
          ? `Electron stopped at once (${signal ?? `exit code ${code}`})`
          : undefined,
      ),
    );
  });
}

export function showInBrowser(url: string): Promise<boolean> {
  const openers: Record<string, string[]> = { darwin: ['open'], win32: ['rundll32', 'url.dll,FileProtocolHandler'] };
  const [program, ...args] = openers[process.platform] ?? ['xdg-open'];
  const child = spawn(program, [...args, url], { stdio: 'ignore', detached: true });
  child.unref();
  return new Promise((resolve) => {
    child.on('error', () => resolve(false)).on('exit', (code) => resolve(code === 0));
    setTimeout(resolve, OPENER_MS, true);
  });
}
