#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { adviceOf } from '../../shared/problem.ts';
import { withoutSecrets } from '../storage/common/secrets.ts';
import { codeOf, explained } from '../storage/local/file-errors.ts';
import { addAddAsset } from './commands/add-asset.ts';
import { addAddRaster } from './commands/add-raster.ts';
import { addAdd } from './commands/add.ts';
import { addAudit } from './commands/audit.ts';
import { addBuild } from './commands/build.ts';
import { addChunks } from './commands/chunks.ts';
import { addCogify } from './commands/cogify.ts';
import { addCopy } from './commands/copy.ts';
import { addCreateItem } from './commands/create-item.ts';
import { addDescribe } from './commands/describe.ts';
import { addFootprint } from './commands/footprint.ts';
import { addGrib } from './commands/grib.ts';
import { addInfo } from './commands/info.ts';
import { addInit } from './commands/init.ts';
import { addLayout } from './commands/layout.ts';
import { addLint } from './commands/lint.ts';
import { addMerge } from './commands/merge.ts';
import { addMigrate } from './commands/migrate.ts';
import { addMoveAssets } from './commands/move-assets.ts';
import { addNoaaHrrr } from './commands/noaahrrr.ts';
import { addOpen } from './commands/open.ts';
import { addPresets } from './commands/presets.ts';
import { addPublish } from './commands/publish.ts';
import { addServe } from './commands/serve.ts';
import { addSummary } from './commands/summary.ts';
import { addTask } from './commands/task.ts';
import { addTune } from './commands/tune.ts';
import { addUpdateExtent } from './commands/update-extent.ts';
import { addUpdateGeometry } from './commands/update-geometry.ts';
import { addValidate } from './commands/validate.ts';
import { addVersion } from './commands/version.ts';
import { addWorker } from './commands/worker.ts';
import { Reporter } from './common/report.ts';

const COULD_NOT_RUN = 2;

const program = new Command('stacsmith')
  .description('Author STAC catalogs from rasters, with footprints tuned live on a map.')
  .version(manifest.version)
  .addHelpText('afterAll', '\nExit codes: 0 done; 1 some inputs failed, and the rest were done; 2 could not run.')
  // Taken before the command, as stactools takes them.
  .option('-v, --verbose', 'Has no effect.')
  .option('-q, --quiet', 'Leaves out warnings.')
  .on('option:quiet', () => (Reporter.isQuiet = true))
  .enablePositionalOptions()
  .exitOverride();
for (const add of [
  addOpen,
  addServe,
  addFootprint,
  addTune,
  addInit,
  addPresets,
  addBuild,
  addChunks,
  addWorker,
  addGrib,
  addNoaaHrrr,
  addTask,
  addCogify,
  addCreateItem,
  addUpdateGeometry,
  addAddRaster,
  addAddAsset,
  addCopy,
  addAdd,
  addMerge,
  addLayout,
  addMoveAssets,
  addDescribe,
  addInfo,
  addSummary,
  addUpdateExtent,
  addVersion,
  addValidate,
  addAudit,
  addPublish,
  addLint,
  addMigrate,
])
  add(program);

// A reader such as `head` may close the pipe, which is no fault.
process.stdout.on('error', (error) => process.exit(codeOf(error) === 'EPIPE' ? 0 : COULD_NOT_RUN));

program.parseAsync().catch((error: unknown) => {
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : COULD_NOT_RUN;
  if (error instanceof CommanderError) return;
  const { cause, fix } = adviceOf(explained(error));
  console.error(withoutSecrets(`error: ${cause}${/[.?]$/.test(cause) ? '' : '.'} ${fix}`));
  if (process.env.STACSMITH_DEBUG) console.error(error);
});
