import type { Command } from 'commander';
import { failure, InputError, warning } from '../../../shared/problem.ts';
import { isUrl } from '../../../shared/stac/hrefs.ts';
import { serialise } from '../../../shared/stac/serialise.ts';
import { hrefBetween } from '../../edit/relink.ts';
import type { Node } from '../../documents/tree.ts';
import { addFootprintFlags, footprintOptionsOf } from '../common/footprint-flags.ts';
import { repeated, verb, type Call } from '../common/verb.ts';
import { accessOf } from '../common/access-flags.ts';

async function write({ reader, location, document }: Node): Promise<void> {
  await (await import('../../edit/save.ts')).writeTo(reader, location, serialise(document));
}

async function createItem({ args: [href, key = 'data'], flags, reporter }: Call): Promise<void> {
  const [options, engine] = [
    { shape: 'extent', ...footprintOptionsOf(flags) } as const,
    await import('../../workers/one-file.ts'),
  ];
  try {
    const item = await engine.createItem({ ...accessOf(flags), uri: href }, options, {
      key,
      onWarning: reporter.onProblem,
    });
    item.assets[key].roles = (flags.role as string[] | undefined) ?? ['data'];
    reporter.print(serialise(item).trimEnd());
  } catch (error) {
    reporter.onProblem(failure('create-item', error));
  }
}

async function updateGeometry({ args: [href], flags, reporter, open }: Call): Promise<void> {
  const options = footprintOptionsOf(flags);
  const item = await open(href, ['Item']);
  const { isUpdated, problems } = await (
    await import('../../edit/from-rasters.ts')
  ).updateGeometry(item, options, flags.assetName as string[] | undefined);
  const skipsErrors = !/^(false|f|no|n|off|0)$/i.test(String(flags.skipErrors));
  for (const problem of problems)
    reporter.onProblem(skipsErrors ? warning(problem.file, { cause: problem.cause, fix: problem.fix }) : problem);
  if (isUpdated && reporter.errors === 0) await write(item);
}

async function addRaster({ args: [href], reporter, open }: Call): Promise<void> {
  const item = await open(href, ['Item']);
  (await (await import('../../edit/from-rasters.ts')).addRaster(item)).forEach(reporter.onProblem);
  if (item.asRead !== JSON.stringify(item.document)) await write(item);
}

async function addAsset({ args: [href, key, file], flags, reporter, readerOf, open }: Call): Promise<void> {
  const owner = await open(href, ['Item', 'Collection'], { isShallow: true });
  const { title, description, mediaType: type, role: roles, moveAssets, ignoreConflicts } = flags;
  if (owner.document.assets?.[key] && !ignoreConflicts)
    throw new InputError(
      `${owner.document.id} already has an asset “${key}”`,
      'Choose another key, or add --ignore-conflicts to replace it.',
    );
  const location = readerOf(file).start;
  (owner.document.assets ??= {})[key] = {
    href: hrefBetween(owner.location, location),
    type,
    title,
    description,
    roles: roles as string[] | undefined,
  };
  const { locate } = await import('../../edit/move-assets.ts');
  if (!moveAssets && !isUrl(location) && !(await locate(owner.reader, location)))
    reporter.onProblem(
      warning(location, { cause: 'it does not exist, and is linked all the same', fix: 'Check the path.' }),
    );
  if (!moveAssets) return write(owner);
  await (
    await import('../../edit/save.ts')
  ).saveInPlace(
    owner,
    reporter.onProblem,
    { owners: [[owner, [key]]], copies: false, ignoresConflicts: Boolean(ignoreConflicts) },
    true,
  );
}

export function addItemVerbs(program: Command): void {
  const role = ['-r, --role <role>', 'A role of the asset. Repeat it for each.', repeated] as const;
  addFootprintFlags(
    verb(
      program,
      'create-item <href> [asset_key]',
      'Print an Item for one raster. Its shape is the extent, unless --shape says otherwise',
      createItem,
    ).option(...role),
    ['merge'],
  );
  const updating = verb(program, 'update-geometry <item>', 'Give an Item the footprint of its assets', updateGeometry)
    .option('-a, --asset-name <key>', 'An asset to trace. Repeat it for each. Default: all rasters.', repeated)
    .option('-e, --skip-errors <true|false>', 'Passes over assets that give no footprint.', 'true');
  addFootprintFlags(updating, ['dst_crs']);
  verb(program, 'add-raster <item>', 'Add band statistics and histograms to an Item’s data assets', addRaster);
  verb(program, 'add-asset <owner> <key> <path>', 'Add an asset to an Item or a Collection', addAsset)
    .option('--title <text>', 'The asset’s title.')
    .option('--description <text>', 'The asset’s description.')
    .option('--media-type <type>', 'The asset’s media type.')
    .option(...role)
    .option('--move-assets', 'Moves the file beside its owner.')
    .option(
      '--ignore-conflicts',
      'Replaces an asset with the same key, and links to a file of the same name that is already there.',
    );
}
