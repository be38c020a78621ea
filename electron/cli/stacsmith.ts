import { Command, CommanderError } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { adviceOf } from '../../shared/problem.ts';
import { withoutSecrets } from '../storage/common/secrets.ts';
import { codeOf, explained } from '../storage/local/file-errors.ts';
import { Reporter } from './common/report.ts';

const COULD_NOT_RUN = 2;

/** In the order of the help. */
const COMMANDS: Record<string, () => Promise<(program: Command) => void>> = {
  open: async () => (await import('./commands/open.ts')).addOpen,
  serve: async () => (await import('./commands/serve.ts')).addServe,
  footprint: async () => (await import('./commands/footprint.ts')).addFootprint,
  tune: async () => (await import('./commands/tune.ts')).addTune,
  init: async () => (await import('./commands/init.ts')).addInit,
  presets: async () => (await import('./commands/presets.ts')).addPresets,
  build: async () => (await import('./commands/build.ts')).addBuild,
  explain: async () => (await import('./commands/explain.ts')).addExplain,
  chunks: async () => (await import('./commands/chunks.ts')).addChunks,
  worker: async () => (await import('./commands/worker.ts')).addWorker,
  grib: async () => (await import('./commands/grib.ts')).addGrib,
  noaahrrr: async () => (await import('./commands/noaahrrr.ts')).addNoaaHrrr,
  task: async () => (await import('./commands/task.ts')).addTask,
  cogify: async () => (await import('./commands/cogify.ts')).addCogify,
  'create-item': async () => (await import('./commands/create-item.ts')).addCreateItem,
  'update-geometry': async () => (await import('./commands/update-geometry.ts')).addUpdateGeometry,
  'add-raster': async () => (await import('./commands/add-raster.ts')).addAddRaster,
  'add-asset': async () => (await import('./commands/add-asset.ts')).addAddAsset,
  copy: async () => (await import('./commands/copy.ts')).addCopy,
  add: async () => (await import('./commands/add.ts')).addAdd,
  merge: async () => (await import('./commands/merge.ts')).addMerge,
  layout: async () => (await import('./commands/layout.ts')).addLayout,
  'move-assets': async () => (await import('./commands/move-assets.ts')).addMoveAssets,
  describe: async () => (await import('./commands/describe.ts')).addDescribe,
  info: async () => (await import('./commands/info.ts')).addInfo,
  summary: async () => (await import('./commands/summary.ts')).addSummary,
  'update-extent': async () => (await import('./commands/update-extent.ts')).addUpdateExtent,
  version: async () => (await import('./commands/version.ts')).addVersion,
  validate: async () => (await import('./commands/validate.ts')).addValidate,
  audit: async () => (await import('./commands/audit.ts')).addAudit,
  publish: async () => (await import('./commands/publish.ts')).addPublish,
  lint: async () => (await import('./commands/lint.ts')).addLint,
  migrate: async () => (await import('./commands/migrate.ts')).addMigrate,
};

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

/** Only the command that is named is loaded. The help, and a word that is no command, need them all. */
async function run(): Promise<void> {
  const word = process.argv.slice(2).find((each) => !/^(-[vq]+|--verbose|--quiet)$/.test(each)) ?? 'open';
  const needed = Object.hasOwn(COMMANDS, word) ? [word] : /^(-V|--version)$/.test(word) ? [] : Object.keys(COMMANDS);
  for (const name of needed) (await COMMANDS[name]())(program);
  await program.parseAsync();
}

// A reader such as `head` may close the pipe, which is no fault.
process.stdout.on('error', (error) => process.exit(codeOf(error) === 'EPIPE' ? 0 : COULD_NOT_RUN));

run().catch((error: unknown) => {
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : COULD_NOT_RUN;
  if (error instanceof CommanderError) return;
  const { cause, fix } = adviceOf(explained(error));
  console.error(withoutSecrets(`error: ${cause}${/[.?]$/.test(cause) ? '' : '.'} ${fix}`));
  if (process.env.STACSMITH_DEBUG) console.error(error);
});
