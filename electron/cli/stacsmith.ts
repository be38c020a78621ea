#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { adviceOf } from '../../shared/problem.ts';
import { codeOf, explained } from '../storage/file-errors.ts';
import { withoutSecrets } from '../storage/secrets.ts';
import { addBuild } from './build.ts';
import { addChunks } from './chunks.ts';
import { addFootprint } from './footprint.ts';
import { addGrib } from './grib.ts';
import { addNoaaHrrr } from './noaahrrr.ts';
import { addOpen } from './open.ts';
import { Reporter } from './report.ts';
import { addServe } from './serve.ts';
import { addTune } from './tune.ts';
import { addChecking } from './verbs/check.ts';
import { addCogify } from './verbs/cogify.ts';
import { addInspecting } from './verbs/inspect.ts';
import { addItemVerbs } from './verbs/items.ts';
import { addRearranging } from './verbs/rearrange.ts';
import { addWorker } from './worker.ts';
import { addTask } from './task.ts';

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
  addBuild,
  addChunks,
  addWorker,
  addGrib,
  addNoaaHrrr,
  addTask,
  addCogify,
  addItemVerbs,
  addRearranging,
  addInspecting,
  addChecking,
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
