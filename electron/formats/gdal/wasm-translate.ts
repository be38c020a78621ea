// gdal_translate as WebAssembly: INPUT OUTPUT OPTION…, with GDAL_SETTINGS as JSON. This file runs as a process of its own.
import fs from 'node:fs';
import path from 'node:path';
import { loadGdal } from './load.ts';

interface Gdal {
  Module: { FS: { mkdir(at: string): void; mount(kind: unknown, setting: object, at: string): void }; NODEFS: unknown };
  open(file: string): Promise<{ datasets: unknown[] }>;
  gdal_translate(dataset: unknown, options: string[], name: string): Promise<{ local: string }>;
}

/** The library sees only the input's folder, as /input. A VRT of an earlier run finds its files here instead. */
const SOURCE = '/source';

const [input, output, ...options] = process.argv.slice(2);
const env = { GDAL_CACHEMAX: '64', ...(JSON.parse(process.env.GDAL_SETTINGS ?? '{}') as object) };
// The result and its temporary overviews go to disk, since they may be larger than memory.
const dest = fs.mkdtempSync(`${output}-`);
try {
  const gdal = await loadGdal<Gdal>({ dest, env, errorHandler: (line) => console.error(line) });
  if (process.env.GDAL_SOURCE_FOLDER) {
    gdal.Module.FS.mkdir(SOURCE);
    gdal.Module.FS.mount(gdal.Module.NODEFS, { root: process.env.GDAL_SOURCE_FOLDER }, SOURCE);
  }
  const { datasets } = await gdal.open(input.replaceAll('\\', '/'));
  const result = path.join(dest, path.basename((await gdal.gdal_translate(datasets[0], options, 'result')).local));
  if (output.endsWith('.vrt'))
    fs.writeFileSync(
      output,
      fs.readFileSync(result, 'utf8').replace(/(<SourceFilename[^>]*>)\/input\//g, `$1${SOURCE}/`),
    );
  else fs.renameSync(result, output);
} catch (error) {
  console.error(
    `ERROR 1: ${[error]
      .flat()
      .map((each) => (each as Error).message)
      .join(' ')}`,
  );
  process.exitCode = 1;
} finally {
  fs.rmSync(dest, { recursive: true, force: true });
}
