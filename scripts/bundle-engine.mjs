// Bundles the engine into dist/node: a small file for each entry, and the chunks that the entries load from parts/.
import fs from 'node:fs';
import path from 'node:path';
import { build } from 'vite';
import { root } from './sources.mjs';

const OUT = path.join(root, 'dist', 'node');
const manifest = JSON.parse(fs.readFileSync(path.join(root, 'package.json'), 'utf8'));
/** Installed beside the bundle, for their binaries or their size. All else is bundled, which starts faster, and zod is there only for its types. */
const external = [...Object.keys(manifest.dependencies).filter((name) => name !== 'zod'), 'electron'];

/** Node 22.1 and later keep compiled code in the temporary folder. The library leaves that choice to the program that imports it. */
const ENABLE_COMPILE_CACHE = "require('node:module').enableCompileCache?.();";

const THREADS = {
  worker: 'electron/workers/worker.ts',
  'server-thread': 'electron/server/thread.ts',
  'laz-thread': 'electron/formats/las/laz-thread.ts',
};

function forNode(input, output) {
  return build({
    configFile: false,
    root,
    logLevel: 'warn',
    json: { stringify: true, namedExports: false },
    ssr: { noExternal: true, external },
    build: {
      ssr: true,
      target: 'node20',
      outDir: OUT,
      emptyOutDir: false,
      sourcemap: true,
      license: { fileName: `${Object.keys(input)[0]}.licenses.json` },
      rolldownOptions: { input, output },
    },
  });
}

function writeEntries(chunks) {
  const entry = (name) => chunks.find((chunk) => chunk.isEntry && chunk.name === name);
  const requiring = (name) => `require('./${entry(name).fileName}')`;
  const write = (name, lines, mode) => fs.writeFileSync(path.join(OUT, name), `${lines.join('\n')}\n`, { mode });
  const writeModule = (name, ...preamble) =>
    write(`${name}.js`, [
      "import { createRequire } from 'node:module';",
      'const require = createRequire(import.meta.url);',
      ...preamble,
      `export const { ${entry(name).exports.join(', ')} } = ${requiring(name)};`,
    ]);
  write('stacsmith.cjs', ['#!/usr/bin/env node', ENABLE_COMPILE_CACHE, `${requiring('stacsmith')};`], 0o755);
  write('stacsmith.js', ['#!/usr/bin/env node', "import './stacsmith.cjs';"], 0o755);
  for (const name of Object.keys(THREADS)) write(`${name}.cjs`, [ENABLE_COMPILE_CACHE, `${requiring(name)};`]);
  writeModule('main', ENABLE_COMPILE_CACHE);
  writeModule('library');
  writeModule('task');
}

export async function bundleEngine() {
  const { output: chunks } = await forNode(
    {
      stacsmith: 'electron/cli/stacsmith.ts',
      ...THREADS,
      main: 'electron/main.ts',
      library: 'electron/library.ts',
      task: 'electron/task.ts',
    },
    {
      // Node loads CommonJS faster than ES modules, and ASCII faster than other text and in half the memory.
      format: 'cjs',
      minify: { compress: false, mangle: false, codegen: { removeWhitespace: false, asciiOnly: true } },
      entryFileNames: 'parts/[name]-[hash].cjs',
      chunkFileNames: 'parts/[name]-[hash].cjs',
      comments: { jsdoc: false, annotation: false },
    },
  );
  writeEntries(chunks);
  // These threads run apart from the engine, and wait at their top level.
  await forNode(
    {
      'hdf5-thread': 'electron/formats/netcdf/hdf5-thread.ts',
      'ogr-thread': 'electron/formats/vector/ogr-thread.ts',
      'raster-thread': 'electron/formats/gdal/raster-thread.ts',
      'wasm-translate': 'electron/formats/gdal/wasm-translate.ts',
    },
    { chunkFileNames: 'parts/[name]-[hash].js' },
  );
  // A sandboxed preload must be CommonJS.
  await forNode({ preload: 'electron/preload.ts' }, { format: 'cjs', entryFileNames: 'preload.cjs' });
}
