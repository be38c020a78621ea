import { Option, type Command } from 'commander';
import { InputError } from '../../../shared/problem.ts';
import { publishingSchema, publishingShape, type Publishing } from '../../../shared/recipe/export-schema.ts';
import { checkPlainly } from '../../../shared/values/plain-issue.ts';
import { camelCase, type Flags } from './footprint-flags.ts';

const FLAGS: Record<keyof Publishing, string> = {
  format: '--format <tree,ndjson,geoparquet>',
  catalog_type: '-t, --catalog-type <type>',
  publish_url: '--publish-url <url>',
  layout: '--layout <template>',
  subcatalogs: '--subcatalogs',
  copy_assets: '--copy-assets',
  asset_base_url: '--asset-base-url <url>',
  stac_version: '--stac-version <1.1.0|1.0.0>',
};
const KEYS = Object.keys(FLAGS) as (keyof Publishing)[];

export function addPublishFlags(command: Command): Command {
  for (const key of KEYS)
    command.addOption(new Option(FLAGS[key], publishingShape[key].description).helpGroup('Export options:'));
  return command;
}

export function publishingOf(flags: Flags): Publishing {
  const { data, issues } = checkPlainly(
    publishingSchema,
    Object.fromEntries(
      KEYS.flatMap((key) => (flags[camelCase(key)] === undefined ? [] : [[key, flags[camelCase(key)]]])),
    ),
  );
  if (!issues) return data;
  throw new InputError(
    `--${String(issues[0].path[0]).replaceAll('_', '-')}: ${issues[0].message}`,
    'See --help.',
    'invalid-option',
  );
}
