import fs from 'node:fs';
import type { Command } from 'commander';
import { failure, InputError, type Problem } from '../../../shared/problem.ts';
import { bareSource, type Source, type Store } from '../../../shared/recipe/source-schema.ts';
import { isUrl } from '../../../shared/stac/hrefs.ts';
import { checkOptions } from '../../build/check-crs.ts';
import { mapInOrder } from '../../runtime/streams.ts';
import type { Job } from '../../sources/common/job.ts';
import { fileNamedBy, gunzipped, isListedAsFolder, type Named } from '../../sources/files/named-file.ts';
import { withoutSecrets } from '../../storage/common/secrets.ts';
import { absoluteUri, withTokenApart } from '../../storage/locations.ts';
import { runJobs } from '../../workers/run-jobs.ts';
import { isWorthSharing, type Executor, type Threads } from '../../workers/threads.ts';
import { accessOf, addAccessFlags } from '../common/access-flags.ts';
import { addFootprintFlags, footprintOptionsOf, type Flags } from '../common/footprint-flags.ts';
import { Reporter } from '../common/report.ts';
import { addThreadsFlag, withThreads } from '../common/threads-flag.ts';

const LOOKUPS_AT_ONCE = 16;

const jobOf = ({ store, file }: Pick<Named, 'store' | 'file'>, shown: string): Job => ({
  id: shown,
  chunk: '',
  store,
  assets: [{ key: 'data', uri: shown, file }],
});

/** A job for each dataset in an archive. */
async function jobsWithin(source: Source, { storage }: Named): Promise<(Job | Problem)[]> {
  const [{ listCollection }, { intakeOf }, { DATA_KINDS }] = await Promise.all([
    import('../../sources/files/list-collection.ts'),
    import('../../sources/files/accepts.ts'),
    import('../../../shared/recipe/item-schema.ts'),
  ]);
  const all: (Job | Problem)[] = [];
  const setting = {
    ...intakeOf({ include: [...DATA_KINDS] }),
    onProblem: (problem: Problem) => void all.push(problem),
  };
  for await (const found of listCollection([source], setting))
    all.push(jobOf(found, storage.hrefOf(found.file.alias ?? found.file.path)));
  if (all.length > 0) return all;
  throw new InputError(
    'it is an archive that holds no geospatial files',
    'Check that it is the file you meant.',
    'no-files-found',
  );
}

async function jobsFor(href: string, access: Partial<Store>): Promise<(Job | Problem)[]> {
  const shown = withoutSecrets(href);
  try {
    const uri = absoluteUri(href, process.cwd());
    const source = bareSource(withTokenApart({ ...access, uri }));
    const named = await fileNamedBy(source).then(gunzipped);
    if (named) return (await isListedAsFolder(named, source)) ? await jobsWithin(source, named) : [jobOf(named, shown)];
    if (!isUrl(uri) && fs.existsSync(uri))
      throw new InputError(
        'it is a folder, not a raster',
        'Name the files in it, or use stacsmith build.',
        'not-a-file',
      );
    throw new InputError('it does not exist', 'Check the path.', 'not-found');
  } catch (error) {
    return [failure(shown, error)];
  }
}

/** One file is done before a thread has started, unless it is large enough for several. */
function hereUnlessShared(threads: Threads): Executor {
  return {
    window: 1,
    run: async (batch) =>
      isWorthSharing(batch.jobs[0]) ? threads.run(batch) : (await import('../../workers/work.ts')).doBatch(batch),
    close: () => threads.close(),
  };
}

async function footprint(hrefs: string[], flags: Flags): Promise<void> {
  const options = footprintOptionsOf(flags);
  const access = accessOf(flags);
  const reporter = new Reporter();
  async function* jobs(): AsyncGenerator<Job> {
    for await (const some of mapInOrder(hrefs, LOOKUPS_AT_ONCE, (href) => jobsFor(href, access)))
      for (const job of some)
        if ('severity' in job) reporter.onProblem(job);
        else yield job;
  }
  await checkOptions(options);
  let done = 0;
  const goal = { kind: 'feature', withStats: Boolean(flags.stats) } as const;
  await withThreads(flags, async (threads) => {
    if (hrefs.length > 1) threads.warm(hrefs.length);
    const executor = hrefs.length === 1 ? hereUnlessShared(threads) : threads;
    for await (const batch of runJobs(jobs(), { executor, goal, options, collection: '' })) {
      for (const { outcome } of batch) {
        outcome.problems.forEach(reporter.onProblem);
        if (outcome.feature) reporter.print(outcome.feature);
      }
      reporter.onProgress({
        listed: hrefs.length,
        isListed: true,
        done: (done += batch.length),
        failed: reporter.errors,
      });
    }
  });
  reporter.finish();
}

export function addFootprint(program: Command): void {
  const command = program
    .command('footprint')
    .description('Print the footprint of each raster, one GeoJSON Feature a line')
    .argument('<href...>', 'Paths or URIs of rasters')
    .option('--stats', 'Add vertices, bytes, the worst error in metres, and the data left out and nodata taken in.')
    .action(footprint);
  addFootprintFlags(addThreadsFlag(addAccessFlags(command)), ['merge']);
}
