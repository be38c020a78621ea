import { fitModeOf, type FootprintOptions } from '../footprint/options.ts';
import { InputError } from '../problem.ts';
import { modulesIn } from '../tasks/consent.ts';
import { recipeForSource, type Recipe } from './schema.ts';

const quoted = (text: string): string => (/^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`);

function flagsOf(options: object): string[] {
  return Object.entries(options).flatMap(([key, value]) =>
    value === undefined || value === false
      ? []
      : `--${key.replaceAll('_', '-')}${value === true ? '' : `=${quoted(String(value))}`}`,
  );
}

/**
 * The command line that builds a recipe as it stands. Flags say how the recipe differs from its saved file, `from`, or
 * else from its bare source.
 */
export function asCommand(
  recipe: Recipe,
  from?: { file: string; saved: Recipe; args?: Record<string, string> },
): string {
  const [{ uri, endpoint, region, anonymous, requester_pays, billing_project, archives }] =
    recipe.collections[0].asset_storage;
  const access = from ? {} : { endpoint, region, anonymous, requester_pays, billing_project, archives };
  const base = from?.saved ?? recipeForSource({ uri, ...access });
  const { footprint = {} } = recipe.collections[0];
  const isOne = recipe.collections.length === 1;
  const beyondFlags = ({ export: _, collections, ...rest }: Recipe): string =>
    JSON.stringify([
      rest,
      collections.map((each) => ({
        ...each,
        footprint: isOne ? undefined : each.footprint,
        asset_storage: each.asset_storage.map((source) =>
          Object.entries(source)
            .filter(([, value]) => value !== undefined)
            .sort(),
        ),
      })),
    ]);
  const isUnset = isOne && Object.keys(base.collections[0].footprint ?? {}).some((key) => !(key in footprint));
  if (beyondFlags(recipe) !== beyondFlags(base) || isUnset)
    throw new InputError(
      'these settings are more than flags can say',
      'Save the recipe, and copy the command again.',
      'invalid-option',
    );
  const { uri: output = 'catalog', token: _token, account_key: _key, ...publishing } = recipe.export ?? {};
  const args = Object.entries(from?.args ?? {}).map(([name, value]) => `--arg ${quoted(`${name}=${value}`)}`);
  const allowModules = recipe.collections.some(({ tasks }) => modulesIn(tasks).length > 0);
  return [
    'stacsmith build',
    quoted(from?.file ?? uri),
    '-o',
    quoted(output),
    ...args,
    ...flagsOf({ ...access, ...(isOne && footprint), ...publishing, allow_modules: allowModules }),
  ].join(' ');
}

/** The flags of `stac update-geometry`, which has only the manual fit. */
export function asStactoolsArguments(options: FootprintOptions): string {
  if (fitModeOf(options) === 'auto')
    throw new InputError(
      'stactools has no auto fit',
      'Switch to Manual. Auto-tune then finds its values for an error budget.',
      'invalid-option',
    );
  const { precision = 7, densification_factor, densification_distance, simplify_tolerance, no_data, bands } = options;
  return flagsOf({ precision, densification_factor, densification_distance, simplify_tolerance, no_data, bands }).join(
    ' ',
  );
}
