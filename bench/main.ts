import os from 'node:os';
import { benchApp } from './app.ts';
import { benchArchives } from './archives.ts';
import { benchCatalogs } from './catalogs.ts';
import { benchFootprints } from './footprints.ts';
import { benchHrrr } from './hrrr.ts';
import { benchLargeFiles } from './large-files.ts';
import { benchProducts } from './products.ts';
import { benchPublish } from './publish.ts';
import { benchRemote } from './remote.ts';
import { benchScale } from './scale.ts';
import { benchStalls } from './stalls.ts';

const SUITES: Record<string, () => Promise<void>> = {
  footprints: benchFootprints,
  scale: benchScale,
  products: benchProducts,
  archives: benchArchives,
  remote: benchRemote,
  large: benchLargeFiles,
  hrrr: benchHrrr,
  catalogs: benchCatalogs,
  publish: benchPublish,
  app: benchApp,
  stalls: benchStalls,
};

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SUITES);
const unknown = chosen.find((name) => !SUITES[name]);
if (unknown) throw new Error(`There is no suite “${unknown}”. There are: ${Object.keys(SUITES).join(', ')}.`);
console.log(
  `${os.availableParallelism()} cores of ${os.cpus()[0]?.model}, ${os.type()}, Node ${process.versions.node}`,
);
for (const name of chosen) await SUITES[name]();
