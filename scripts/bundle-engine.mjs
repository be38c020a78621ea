// Bundles the engine into dist/node: parts that electron/runtime/load-part.cjs loads, and a small file for each entry.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import v8 from 'node:v8';
import { build, parseAst } from 'vite';
import { root } from './sources.mjs';

const OUT = path.join(root, 'dist', 'node');
const manifest = JSON.parse(fs.readFileSync(path.join(root, 'package.json'), 'utf8'));
/** Installed beside the bundle, for their binaries or their size. All else is bundled, which starts faster, and zod is there only for its types. */
const external = [...Object.keys(manifest.dependencies).filter((name) => name !== 'zod'), 'electron'];

function forNode(input, output, write = true) {
  return build({
    configFile: false,
    root,
    logLevel: 'warn',
    json: { stringify: true, namedExports: false },
    ssr: { noExternal: true, external },
    build: { ssr: true, target: 'node20', outDir: OUT, emptyOutDir: false, write, rolldownOptions: { input, output } },
  });
}

function* nodesOf(node) {
  if (node.type) yield node;
  for (const child of Object.values(node)) if (child && typeof child === 'object') yield* nodesOf(child);
}

/** A chunk as the function that the loader calls, in ASCII, which is quicker to read and takes half the memory. */
function asPart(code) {
  const edits = [];
  for (const { type, start, properties } of nodesOf(parseAst(code))) {
    if (type === 'ImportExpression') edits.push([start + 'import'.length, 'Package']);
    // Node 20 gives each { ...a, b } a hidden class of its own, which takes twenty times as long and slows all that reads it.
    if (type === 'ObjectExpression' && properties.length > 1 && properties[0].type === 'SpreadElement')
      edits.push([start + 1, '...null,']);
  }
  edits.sort((a, b) => a[0] - b[0]).push([code.length, '']);
  const body = edits.map(([at, added], i) => code.slice(edits[i - 1]?.[0] ?? 0, at) + added).join('');
  const escaped = body.replace(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
  return `(function (exports, require, module, __filename, __dirname, importPackage) {${escaped}\n})`;
}

/** V8 otherwise compiles a function at its first call, and would have next to nothing to keep. */
function compileWhole(names) {
  const { scriptOf, keep } = createRequire(import.meta.url)(path.join(OUT, 'load-part.cjs'));
  for (const name of names) {
    v8.setFlagsFromString('--no-lazy');
    const script = scriptOf(name);
    v8.setFlagsFromString('--lazy');
    keep(name, script);
  }
}

function writeEntries(chunks) {
  const entry = (name) => chunks.find((chunk) => chunk.isEntry && chunk.name === name);
  const loading = (name) => `load('${entry(name).fileName}')`;
  const write = (name, text, mode) => fs.writeFileSync(path.join(OUT, name), `${text}\n`, { mode });
  write('stacsmith.cjs', `#!/usr/bin/env node\nrequire('./load-part.cjs').${loading('stacsmith')};`, 0o755);
  write('stacsmith.js', "#!/usr/bin/env node\nimport './stacsmith.cjs';", 0o755);
  write('worker.cjs', `require('./load-part.cjs').${loading('worker')};`);
  for (const name of ['main', 'library', 'task'])
    write(
      `${name}.js`,
      `import parts from './load-part.cjs';\nexport const { ${entry(name).exports.join(', ')} } = parts.${loading(name)};`,
    );
}

export async function bundleEngine() {
  const { output: chunks } = await forNode(
    {
      stacsmith: 'electron/cli/stacsmith.ts',
      worker: 'electron/workers/worker.ts',
      main: 'electron/main.ts',
      library: 'electron/library.ts',
      task: 'electron/task.ts',
    },
    {
      format: 'cjs',
      entryFileNames: '[name]-[hash].cjs',
      chunkFileNames: '[name]-[hash].cjs',
      comments: { jsdoc: false, annotation: false },
    },
    false,
  );
  fs.mkdirSync(path.join(OUT, 'parts'), { recursive: true });
  for (const { fileName, code } of chunks) fs.writeFileSync(path.join(OUT, 'parts', fileName), asPart(code));
  fs.copyFileSync(path.join(root, 'electron/runtime/load-part.cjs'), path.join(OUT, 'load-part.cjs'));
  writeEntries(chunks);
  compileWhole(chunks.map(({ fileName }) => fileName));
  // These run apart from the engine, and wait at their top level.
  await forNode(
    {
      'hdf5-thread': 'electron/formats/netcdf/hdf5-thread.ts',
      'ogr-thread': 'electron/formats/vector/ogr-thread.ts',
      'wasm-translate': 'electron/formats/gdal/wasm-translate.ts',
    },
    { chunkFileNames: 'parts/[name]-[hash].js' },
  );
  // A sandboxed preload must be CommonJS.
  await forNode({ preload: 'electron/preload.ts' }, { format: 'cjs', entryFileNames: 'preload.cjs' });
}
