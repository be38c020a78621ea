import { inStacNames, type AssetRule } from '../recipe/asset-schema.ts';
import type { ItemRecipe } from '../recipe/item-schema.ts';
import { extensionOf } from '../values/file-kinds.ts';
import { fitsGlob } from '../values/glob.ts';
import { templatesIn, withParts } from '../values/template.ts';

type Fields = Record<string, unknown>;
type Names = Record<string, string>;

export interface NamedFile {
  path: string;
  /** The parts of its name. */
  names?: Names;
}

/** All that a recipe's rules say of one file. Fields have their STAC names, and may still be templates. */
export interface Ruling {
  key?: string;
  /** The place of the rule that names it, which is its place among the assets. */
  rank: number;
  /** True when a rule picks it by name, as against one for every file. */
  isNamed: boolean;
  skip?: boolean;
  open?: boolean;
  fields: Fields;
  band: Fields;
  bands: Fields[];
  templates: [field: string, template: string][];
}

const fitsAny = (globs: string | string[], texts: string[]): boolean =>
  typeof globs === 'string' ? texts.some((text) => fitsGlob(globs, text)) : globs.some((glob) => fitsAny(glob, texts));

const holdsFor = ({ where }: AssetRule, names: Names = {}): boolean =>
  !where || Object.entries(where).every(([part, globs]) => names[part] !== undefined && fitsAny(globs, [names[part]]));

/** What `match` is tried on, beside the key so far. */
function labelsOf({ path, names }: NamedFile): string[] {
  const name = path.slice(path.lastIndexOf('/') + 1);
  return names?.asset === undefined ? [name] : [names.asset, `${names.asset}.${extensionOf(path)}`, name];
}

function merged(rules: AssetRule[]): Omit<Ruling, 'key' | 'rank'> {
  const ruling: Omit<Ruling, 'key' | 'rank'> = { isNamed: false, fields: {}, band: {}, bands: [], templates: [] };
  for (const {
    match,
    skip,
    open,
    title,
    description,
    roles,
    type,
    classes,
    bitfields,
    fields,
    band = {},
    bands = [],
  } of rules) {
    ruling.isNamed ||= match !== undefined;
    ruling.skip = skip ?? ruling.skip;
    ruling.open = open ?? ruling.open;
    Object.assign(ruling.fields, inStacNames({ type, title, description, roles, classes, bitfields }), fields);
    for (const each of [ruling.band, ...ruling.bands]) Object.assign(each, inStacNames(band));
    bands.forEach((each, i) => (ruling.bands[i] = { ...(ruling.bands[i] ?? ruling.band), ...inStacNames(each) }));
  }
  return { ...ruling, templates: templatesIn([ruling.fields, ruling.band, ruling.bands]) };
}

const MAX_REMEMBERED = 1000;
const remembered = new WeakMap<AssetRule[], Map<string, ReturnType<typeof merged>>>();
const NO_RULES: AssetRule[] = [];

/** `usualKey` is the key that the file has when no rule gives one. */
export function rulingFor(
  rules: AssetRule[] = NO_RULES,
  file: NamedFile,
  usualKey = file.names?.asset ?? 'data',
): Ruling {
  const [labels, places] = [labelsOf(file), [] as number[]];
  let [key, rank]: [string | undefined, number] = [undefined, rules.length];
  rules.forEach((rule, place) => {
    if (!holdsFor(rule, file.names) || (rule.match && !fitsAny(rule.match, [...labels, key ?? usualKey]))) return;
    places.push(place);
    if (rule.key)
      key = withParts(rule.key, (part) => (part === 'key' ? (key ?? usualKey) : (file.names?.[part] ?? '')));
    if (rule.key || (rule.match && rank === rules.length)) rank = place;
  });
  const known = remembered.get(rules) ?? remembered.set(rules, new Map()).get(rules)!;
  const said = known.get(places.join()) ?? merged(places.map((place) => rules[place]));
  if (known.size < MAX_REMEMBERED) known.set(places.join(), said);
  return { ...said, key, rank };
}

/** The required assets that an Item lacks, as its rules name them. */
export function missingFrom(
  files: (NamedFile & { key: string })[],
  names: Names | undefined,
  { assets = [] }: ItemRecipe,
): string[] {
  const wanted = new Map<string, boolean>();
  for (const rule of assets) {
    const isRequired = rule.skip ? false : rule.required;
    if (isRequired === undefined || !holdsFor(rule, names)) continue;
    for (const label of rule.key && !rule.key.includes('{') ? [rule.key] : [rule.match ?? []].flat()) {
      if (!isRequired) for (const earlier of wanted.keys()) if (fitsGlob(label, earlier)) wanted.set(earlier, false);
      wanted.set(label, isRequired);
    }
  }
  const present = files.flatMap((file) => [file.key, ...labelsOf(file)]);
  return [...wanted].flatMap(([label, isRequired]) => (isRequired && !fitsAny(label, present) ? [label] : []));
}
