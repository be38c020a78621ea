/**
 * Every source folder, from the top down. A file imports from its own folder and from later lines, so no folder can
 * import itself back. Folders on one line do not import each other, and `*` stands for any that has no line of its own.
 */
const ENGINE = [
  [''],
  ['window', 'cli'],
  ['cli/commands'],
  ['cli/common'],
  ['server'],
  ['sample', 'build'],
  ['init'],
  ['init/like'],
  ['init/common'],
  ['init/names'],
  ['queue'],
  ['workers'],
  ['tasks'],
  ['validate', 'audit', 'publish', 'explain'],
  ['edit'],
  ['documents', 'output'],
  ['output/geoparquet', 'recipe'],
  ['incremental'],
  ['items'],
  ['sources'],
  ['sources/*'],
  ['sources/files'],
  ['sources/table', 'sources/common'],
  ['formats', 'expressions'],
  ['formats/*'],
  ['formats/cubes'],
  ['formats/shapes'],
  ['formats/gdal'],
  ['formats/blocking'],
  ['formats/geotiff'],
  ['formats/geotiff/codecs'],
  ['formats/geotiff/tiff'],
  ['datasets'],
  ['pixels/trace', 'pixels/view'],
  ['pixels/kernels', 'pixels/kernels/assembly'],
  ['pixels', 'workspace'],
  ['spill'],
  ['storage'],
  ['storage/remote', 'storage/archive'],
  ['storage/local'],
  ['storage/common'],
  ['runtime'],
];
const APP = [[''], ['app'], ['features/*'], ['state'], ['engine', 'ui'], ['engine/fit']];
const SHARED = [
  ['api', 'publish'],
  ['items'],
  ['recipe'],
  ['registry', 'tasks'],
  ['*'],
  ['values'],
  ['validate'],
  ['stac'],
  ['footprint'],
  ['crs'],
  ['geometry'],
  [''],
];

export const LAYERS = { electron: ENGINE, renderer: APP, shared: SHARED };

function lineOf(top, folder) {
  const find = (name) => LAYERS[top].findIndex((line) => line.includes(name));
  return find(folder) >= 0 ? find(folder) : find(folder.replace(/[^/]+$/, '*'));
}

/** Why a file may not import another, if it may not. Both are paths from the project's root. */
export function objectionTo(file, imported, isTypeOnly = false) {
  // The app's calls are typed from the server's routes. `import type` leaves no code of the server in the app.
  if (isTypeOnly && file === 'renderer/engine/routes.ts' && imported === 'electron/server/api-routes.ts')
    return undefined;
  const [[fromTop, ...from], [toTop, ...to]] = [file, imported].map((path) => path.split('/').slice(0, -1));
  if (!LAYERS[fromTop]) return undefined;
  const [here, there] = [from.join('/'), to.join('/')];
  if (lineOf(fromTop, here) < 0) return `${fromTop}/${here} has no line in scripts/lint/layers.mjs.`;
  if (toTop === undefined || (toTop === 'shared' && fromTop !== 'shared')) return undefined;
  if (toTop !== fromTop) return `${fromTop}/ takes nothing from ${toTop}/.`;
  if (here === there || lineOf(toTop, there) > lineOf(fromTop, here)) return undefined;
  return `${fromTop}/${here} may not import ${toTop}/${there}, which is not below it in scripts/lint/layers.mjs.`;
}
