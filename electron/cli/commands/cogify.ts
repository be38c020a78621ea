import { Option, type Command } from 'commander';
import { failure, InputError, warning, type Advice } from '../../../shared/problem.ts';
import { footprintShape } from '../../../shared/recipe/footprint-schema.ts';
import { fileNamedBy, gunzipped } from '../../sources/files/named-file.ts';
import { withoutSecrets } from '../../storage/common/secrets.ts';
import { footprintOptionsOf } from '../common/footprint-flags.ts';
import { outputOf } from '../common/source-flags.ts';
import { wholeNumber } from '../common/threads-flag.ts';
import { repeated, verb, type Call } from '../common/verb.ts';

function profileOf(pairs: string[] = []): Record<string, string> {
  return Object.fromEntries(
    pairs.map((pair) => {
      const [, key, value] = /^(\w+)=(.*)$/.exec(pair) ?? [];
      if (!key) throw new InputError(`--profile ${pair} has no value`, 'Write it like compress=lzw.', 'invalid-option');
      return [key.toLowerCase(), value];
    }),
  );
}

async function run({ args: [input, output], flags, reporter, readerOf }: Call): Promise<void> {
  const reader = readerOf(input);
  const destination = outputOf(output, flags);
  const { cogify, cogifySubdatasets } = await import('../../edit/cogify.ts');
  if (reader.start === destination.uri)
    throw new InputError('the COG would replace its own source', 'Name another file.', 'would-overwrite-source');
  const name = withoutSecrets(input);
  const options = {
    ...footprintOptionsOf({ crs: flags.crs, forceCrs: flags.forceCrs, noData: flags.noData }),
    band: flags.band as number | undefined,
    profile: profileOf(flags.profile as string[] | undefined),
    onNote: (note: Advice) => reporter.onProblem(warning(name, note)),
    onFailure: (part: string, error: unknown) => reporter.onProblem(failure(`${name}, subdataset ${part}`, error)),
  };
  try {
    const located = await fileNamedBy(reader.storeOf(reader.start)).then(gunzipped);
    if (!located) throw new InputError('it does not exist, or is not a file', 'Check the path.', 'not-found');
    const bySubdataset = flags.subdatasets || flags.subdataset;
    const written = bySubdataset
      ? Object.values(await cogifySubdatasets(located, destination, (flags.subdataset ?? []) as string[], options))
      : [await cogify(located, destination, options)];
    for (const uri of written) reporter.print(uri);
  } catch (error) {
    reporter.onProblem(failure(name, error));
  }
}

export function addCogify(program: Command): void {
  const noData = new Option('-n, --no-data <value>', 'The nodata value, in place of the file’s own.');
  // Commander would read --no-data as the opposite of --data.
  noData.negate = false;
  verb(program, 'cogify <input> <output>', 'Write a raster as a Cloud-Optimized GeoTIFF, deflated in tiles of 512', run)
    .helpGroup('Commands:')
    .option('-b, --band <number>', 'Only this band, from 1.', wholeNumber(1))
    .option('--crs <crs>', footprintShape.crs.description)
    .option('--force-crs', footprintShape.force_crs.description)
    .addOption(noData)
    .option('--subdatasets', 'A COG for each subdataset of two dimensions. The output is then a folder.')
    .option('--subdataset <name>', 'A COG for this subdataset. Repeat it for each.', repeated)
    .option('--profile <key=value>', 'A creation option of GDAL’s COG driver. Repeat it for each.', repeated);
}
