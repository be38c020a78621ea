import fs from 'node:fs';
import path from 'node:path';
import { folderWith, readJson, ROOT } from './files.ts';

const PROBE = `
if (require('node:worker_threads').isMainThread) {
  const { prototype } = require('node:module');
  const compile = prototype._compile;
  prototype._compile = function (text, file, ...rest) {
    require('node:fs').appendFileSync(__dirname + '/loaded', file + '\\n');
    return compile.call(this, text, file, ...rest);
  };
}`;

/** A bundled file stands for the sources that its map names. */
const sourcesOf = (file) =>
  fs.existsSync(`${file}.map`)
    ? readJson(`${file}.map`).sources.map((source) => path.resolve(file, '..', source))
    : [file];

/** Give `env` to a program. `loaded` then lists the source files that its main thread has loaded, from the project's root. */
export function watchMainThread() {
  const folder = folderWith({ 'probe.cjs': PROBE, loaded: '' });
  return {
    env: { NODE_OPTIONS: `--require ${JSON.stringify(path.join(folder, 'probe.cjs'))}` },
    loaded: () =>
      fs
        .readFileSync(path.join(folder, 'loaded'), 'utf8')
        .split('\n')
        .filter(Boolean)
        .flatMap(sourcesOf)
        .map((file) => path.relative(ROOT, file).replaceAll('\\', '/')),
  };
}
