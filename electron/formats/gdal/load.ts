import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';

export interface GdalSetting {
  /** The folder that the library sees as /output. Without it, the library sees no file of this machine. */
  dest?: string;
  /** GDAL's configuration options. */
  env: Record<string, string>;
  /** Hears each line of GDAL's errors and warnings. */
  errorHandler(line: string): void;
}

/** Starts GDAL as WebAssembly. It keeps global state and blocks as it works, so it needs a thread or a process of its own. */
export function loadGdal<Gdal>(setting: GdalSetting): Promise<Gdal> {
  const require = createRequire(import.meta.url);
  const folder = path.join(path.dirname(require.resolve('gdal3.js/node.js')), 'dist', 'package');
  const { readFileSync } = fs;
  // The library looks for its data from the working folder, which a thread cannot change.
  Object.assign(fs, {
    readFileSync: (file: string, options: undefined) =>
      readFileSync(
        String(file).endsWith('WebAssembly.data') ? path.join(folder, 'gdal3WebAssembly.data') : file,
        options,
      ),
  });
  const start = require('gdal3.js/node.js') as (config: object) => Promise<Gdal>;
  return start({ ...setting, path: folder, logHandler: () => undefined });
}
