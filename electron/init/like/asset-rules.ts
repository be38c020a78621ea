import { assetRuleSchema, type AssetRule, type BandRule } from '../../../shared/recipe/asset-schema.ts';
import { CLASS_NAME, classNameFor } from '../../../shared/stac/class-names.ts';
import { STAC_NAMES } from '../../../shared/recipe/stac-names.ts';
import { isObject } from '../../../shared/stac/document.ts';
import { isTemplate } from '../../../shared/values/template.ts';
import type { ExampleFile } from './example.ts';
import { explain, hasStrayDigits, MIN_PART_LENGTH, templated, type Evidence } from './explain.ts';

type Fields = Record<string, unknown>;

/** The fields that a build reads from each file, and so are not copied from the example. */
const FILE_FIELD =
  /^(href|data_type|statistics|(raster:)?histogram|file:(size|checksum|header_size|local_path)|proj:.*|cube:.*|table:row_count|pc:.*)$/;
/** The fields that are the same for one asset key in every Item. */
const ASSET_CONSTANT_FIELD =
  /^(gsd|unit|nodata|file:(values|byte_order)|sar:polarizations|(eo|raster):(?!cloud|snow).*|table:columns)$/;
const SHORT_NAMES = new Map(Object.entries(STAC_NAMES).map(([short, long]) => [long, short]));

/** Classes as the current extension has them, less what was counted in the example's own pixels. */
function classesOf(classes: unknown): unknown {
  const taken = (classes as Fields[]).map(({ name }) => name);
  return (classes as Fields[]).map(({ percentage: _, count: __, 'color-hint': colour, value, name, ...rest }) => {
    const said = { ...rest, ...(colour !== undefined && { color_hint: colour }) };
    if (name && CLASS_NAME.test(String(name))) return { value, name: String(name), ...said };
    const words = name || rest.description || rest.title;
    const made = classNameFor(String(words ?? value), value, taken);
    taken.push(made);
    return { value, name: made, ...(name ? { title: String(name) } : {}), ...said };
  });
}

function inRecipeNames([field, value]: [string, unknown]): [string, unknown] {
  const name = SHORT_NAMES.get(field) ?? field;
  if (!Array.isArray(value)) return [name, value];
  return [
    name,
    name === 'classes'
      ? classesOf(value)
      : name === 'bitfields'
        ? value.map((bits: Fields) => ({ ...bits, classes: classesOf(bits.classes ?? []) }))
        : value,
  ];
}

/** An asset's bands: from `bands`, or from the two lists of STAC 1.0. */
function bandsOf(asset: Fields): BandRule[] {
  const lists = ['eo:bands', 'raster:bands', 'bands'].map((key) =>
    Array.isArray(asset[key]) ? asset[key].filter(isObject) : [],
  );
  return Array.from({ length: Math.max(...lists.map(({ length }) => length)) }, (_, i) =>
    Object.fromEntries(
      lists
        .flatMap((list) => Object.entries(list[i] ?? {}))
        .filter(([field]) => !FILE_FIELD.test(field))
        .map(inRecipeNames),
    ),
  );
}

/** The rule that makes an asset like one of the example's. `unexplained` gains the fields that the rule leaves out. */
export function ruleLike(
  { key, asset, isData }: ExampleFile,
  match: string | string[],
  evidence: Evidence,
  unexplained: string[],
): AssetRule {
  const rule: Fields = { match, key };
  const fields: Fields = {};
  const bands = bandsOf(asset);
  for (const [field, value] of Object.entries(asset)) {
    if (FILE_FIELD.test(field) || field.endsWith('bands') || (field === 'type' && isData)) continue;
    const text =
      (field === 'title' || field === 'description') && templated(String(value), evidence, MIN_PART_LENGTH.inProse);
    if (text && !hasStrayDigits(text)) rule[field] = text;
    else if (field === 'roles' || field === 'type' || field.startsWith('classification:'))
      Object.assign(rule, Object.fromEntries([inRecipeNames([field, value])]));
    else {
      const explanation = ASSET_CONSTANT_FIELD.test(field)
        ? { constant: value }
        : !text && explain(field, value, evidence);
      if (!explanation) unexplained.push(`assets.*.${field}`);
      else
        fields[field] =
          'constant' in explanation
            ? explanation.constant
            : isTemplate(explanation.expression)
              ? explanation.expression
              : `\${{ ${explanation.expression} }}`;
    }
  }
  Object.assign(
    rule,
    bands.length === 1 ? { band: bands[0] } : bands.length > 1 && { bands },
    Object.keys(fields).length > 0 && { fields },
  );
  // What today's extensions would not allow is left out.
  for (const { path } of assetRuleSchema.safeParse(rule).error?.issues ?? []) {
    delete (path.slice(0, -1).reduce((holder, step) => (holder as Fields)[step as string], rule as unknown) as Fields)[
      path.at(-1) as string
    ];
    unexplained.push(`assets.${key}.${String(path.at(-1))}`);
  }
  return rule;
}
