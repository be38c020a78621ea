import fs from 'node:fs';
import { Argument, type Command } from 'commander';
import * as z from 'zod';
import { count } from '../../../shared/format.ts';
import {
  assertPossible,
  CLOUDS,
  collectionIdOf,
  PRODUCTS,
  REGIONS,
  type Series,
} from '../../../shared/hrrr/archive.ts';
import { HRRR_FOOTPRINT } from '../../../shared/hrrr/preset.ts';
import { hrrrSchemaIn } from '../../../shared/hrrr/schema.ts';
import { InputError } from '../../../shared/problem.ts';
import type { Store } from '../../../shared/recipe/source-schema.ts';
import { serialise } from '../../../shared/stac/serialise.ts';
import { checkPlainly } from '../../../shared/values/plain-issue.ts';
import { jobOfForecast, jobsOfSelection } from '../../sources/hrrr/jobs.ts';
import { absoluteUri, withTokenApart } from '../../storage/locations.ts';
import { writeNamed } from '../../storage/named.ts';
import { openStorage } from '../../storage/open.ts';
import { runJobs } from '../../workers/run-jobs.ts';
import { accessOf, addAccessFlags } from '../common/access-flags.ts';
import { camelCase, type Flags } from '../common/footprint-flags.ts';
import { Reporter } from '../common/report.ts';
import { outputOf } from '../common/source-flags.ts';
import { addThreadsFlag, withThreads } from '../common/threads-flag.ts';

const hrrrSchema = hrrrSchemaIn(z);

type Action = (series: Series, rest: string[], flags: Flags) => Promise<void>;

function sourceOf({ cloud }: Series, flags: Flags): Store {
  return flags.mirror
    ? withTokenApart({ ...accessOf(flags), uri: absoluteUri(String(flags.mirror), process.cwd()) })
    : { uri: CLOUDS[cloud].base };
}

/** A folder gets a file of the usual name, and `-` is stdout. */
async function write(
  destination: string,
  usualName: string,
  parts: Iterable<string> | AsyncIterable<string>,
  flags: Flags,
): Promise<void> {
  if (destination === '-') {
    for await (const part of parts) await new Promise((resolve) => process.stdout.write(part, resolve));
    return;
  }
  const isFolder = /[\\/]$/.test(destination) || fs.statSync(destination, { throwIfNoEntry: false })?.isDirectory();
  console.log(
    await writeNamed(outputOf(isFolder ? `${destination.replace(/\/$/, '')}/${usualName}` : destination, flags), parts),
  );
}

function hoursIn(key: 'cycle_hours' | 'forecast_hours', flags: Flags): number[] | undefined {
  const { data, issues } = checkPlainly(hrrrSchema.shape[key], flags[camelCase(key)]);
  if (issues) throw new InputError(`--${key.replace('_', '-')}: ${issues[0].message}`, 'See --help.', 'invalid-option');
  return data;
}

const createCollection: Action = async (series, [destination], flags) => {
  const { archiveCollection } = await import('../../sources/hrrr/collection.ts');
  await write(destination, 'collection.json', [serialise(archiveCollection(series, Boolean(flags.datacube)))], flags);
};

const createItem: Action = async (series, [cycle, hour, destination], flags) => {
  const forecast = {
    ...series,
    cycle: cycle.replace(/(?<=T\d\d)(:00){1,2}Z?$/, ''),
    hour: hour.trim() === '' ? NaN : Number(hour),
  };
  assertPossible(forecast);
  const reporter = new Reporter();
  const store = sourceOf(series, flags);
  const { doBatch } = await import('../../workers/work.ts');
  const job = await jobOfForecast(forecast, store, await openStorage(store));
  const [{ feature: item, problems }] = await doBatch({
    goal: { kind: 'loose-item' },
    collection: '',
    options: HRRR_FOOTPRINT,
    jobs: [job],
  });
  for (const problem of problems) reporter.onProblem(item ? problem : { ...problem, severity: 'error' });
  if (item) await write(destination, `${job.id}.json`, [serialise(JSON.parse(item) as object)], flags);
  reporter.finish();
};

const createItemCollection: Action = async (series, [start, end, destination], flags) => {
  const reporter = new Reporter();
  const selection = {
    ...series,
    start,
    end,
    cycle_hours: hoursIn('cycle_hours', flags),
    forecast_hours: hoursIn('forecast_hours', flags),
  };
  let made = 0;
  let tried = 0;
  await withThreads(flags, async (executor) => {
    const setting = {
      executor,
      goal: { kind: 'loose-item' },
      collection: collectionIdOf(series),
      options: HRRR_FOOTPRINT,
    } as const;
    async function* parts(): AsyncGenerator<string> {
      for await (const batch of runJobs(jobsOfSelection(selection, sourceOf(series, flags)), setting)) {
        for (const { outcome } of batch) {
          outcome.problems.forEach(reporter.onProblem);
          if (outcome.feature)
            yield `${made++ === 0 ? '{"type":"FeatureCollection","features":[' : ','}\n${outcome.feature}`;
        }
        reporter.onProgress({ listed: (tried += batch.length), isListed: false, done: tried, failed: reporter.errors });
      }
      if (made === 0)
        throw new InputError(
          `none of the ${count(tried, 'file')} from ${start} to ${end} could be read`,
          'Check the dates and the source.',
          'no-files-found',
        );
      yield '\n]}\n';
    }
    await write(destination, 'items.json', parts(), flags).finally(() => reporter.finish());
  });
  reporter.say(`${count(made, 'Item')}, of ${count(tried, 'file')}.`);
};

export function addNoaaHrrr(program: Command): void {
  const group = program.command('noaahrrr').description('Make STAC for NOAA’s High-Resolution Rapid Refresh archive');
  const verb = (name: string, description: string, rest: string, action: Action): Command => {
    const command = group.command(name).description(description);
    for (const [argument, choices] of Object.entries({ region: REGIONS, product: PRODUCTS, cloud_provider: CLOUDS }))
      command.addArgument(
        new Argument(`<${argument}>`, `The ${argument.replace('_', ' ')}`).choices(Object.keys(choices)),
      );
    return addAccessFlags(command)
      .arguments(rest)
      .option('--mirror <base>', 'Reads from this folder or URL, and still writes the cloud’s hrefs.')
      .option('--legacy-fields', hrrrSchema.shape.legacy_fields.unwrap().description)
      .action(() => {
        const [[region, product, cloud, ...others], flags] = [command.args, command.opts()];
        return action({ region, product, cloud, legacy_fields: flags.legacyFields } as Series, others, flags);
      });
  };
  verb('create-collection', 'Write the Collection of a region and product', '<destination>', createCollection).option(
    '--no-datacube',
    'Leaves out the datacube fields.',
  );
  verb(
    'create-item',
    'Write the Item of one cycle, given like 2024-05-01T12, and one forecast hour',
    '<reference_datetime> <forecast_hour> <destination>',
    createItem,
  );
  addThreadsFlag(
    verb(
      'create-item-collection',
      'Write the Items of a range of days, both included, as one FeatureCollection',
      '<start_date> <end_date> <destination>',
      createItemCollection,
    ),
  )
    .option('--cycle-hours <0,6,12>', hrrrSchema.shape.cycle_hours.unwrap().description)
    .option('--forecast-hours <0-6>', hrrrSchema.shape.forecast_hours.unwrap().description);
}
