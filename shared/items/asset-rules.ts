import type { AssetRule } from '../recipe/asset-schema.ts';
import { inStacNames } from '../recipe/stac-names.ts';
import { companionKind, extensionOf } from '../values/file-kinds.ts';
import { fitsGlob, globTest } from '../values/glob.ts';
import { templatesIn, withParts } from '../values/template.ts';

type Fields = Record<string, unknown>;
type Names = Record<string, string>;

export interface NamedFile {
  path: string;
  /** The file's asset key, once that is settled. */
  key?: string;
  /** The parts of its name. */
  names?: Names;
}

/** All that a recipe's rules say of one file. Fields have their STAC names, and may still be templates. */
export interface Ruling {
  key?: string;
  /** The place of the rule that names it, which is its place among the assets. */
  rank: number;
  /** The places of all the rules that fit it. */
  places: number[];
  /** True when a rule picks it by name, as against one for every file. */
  isNamed: boolean;
  skip?: boolean;
  open?: boolean;
  fields: Fields;
  band: Fields;
  bands: Fields[];
  templates: [field: string, template: string][];
}

const fitsAny = (globs: string | string[], text: string): boolean =>
  typeof globs === 'string' ? fitsGlob(globs, text) : globs.some((glob) => fitsGlob(glob, text));

export const holdsFor = ({ where }: AssetRule, names: Names = {}): boolean =>
  !where || Object.entries(where).every(([part, globs]) => names[part] !== undefined && fitsAny(globs, names[part]));

/** What `match` is tried on, beside the key so far. */
export function labelsOf({ path, names }: NamedFile): string[] {
  const name = path.slice(path.lastIndexOf('/') + 1);
  return names?.asset === undefined ? [name] : [names.asset, `${names.asset}.${extensionOf(path)}`, name];
}

type Saying = Omit<Ruling, 'key' | 'rank' | 'places'>;

/** What some rules say together of a file that they all fit. */
export function sayingOf(rules: AssetRule[]): Saying {
  const ruling: Saying = { isNamed: false, fields: {}, band: {}, bands: [], templates: [] };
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
const NO_RULES: AssetRule[] = [];

/** A list of rules as it is tried on file after file. */
interface Prepared {
  tests: { rule: AssetRule; matches?: ((lower: string) => boolean)[]; keys?: string[] }[];
  /** What the rules at these places say together. */
  said: Map<string, Saying>;
}

const prepared = new WeakMap<AssetRule[], Prepared>();

function prepare(rules: AssetRule[]): Prepared {
  const tests = rules.map((rule) => ({
    rule,
    matches: rule.match ? [rule.match].flat().map(globTest) : undefined,
    keys: rule.keys ? [rule.keys].flat() : undefined,
  }));
  return prepared.set(rules, { tests, said: new Map() }).get(rules)!;
}

/** The places of the rules that fit a file, and the key that they give it. `ownKey` stands for the key so far. */
function fitting(
  { tests }: Prepared,
  file: NamedFile,
  usualKey: string,
  ownKey?: string,
): { places: number[]; key?: string; rank: number } {
  const labels = [usualKey, ...labelsOf(file)].map((label) => label.toLowerCase());
  let places: number[] = [];
  /** The rules that pick the file by a key, which it may share with a raster. */
  const byKey: number[] = [];
  let key: string | undefined = undefined;
  let rank: number = tests.length;
  tests.forEach(({ rule, matches, keys }, place) => {
    const soFar = key ?? usualKey;
    // A sidecar that shares its raster's key is known by that key with its extension, like red.xml.
    const isSidecars = keys?.includes(`${soFar}.${extensionOf(file.path)}`) && companionKind(file.path);
    if (keys && !isSidecars && !keys.includes(ownKey ?? soFar)) return;
    if ((matches && !matches.some((fits) => labels.some(fits))) || !holdsFor(rule, file.names)) return;
    places.push(place);
    if (keys && !isSidecars && !ownKey) byKey.push(place);
    if (!rule.key) return;
    if (isSidecars) places = places.filter((earlier) => !byKey.includes(earlier));
    key = withParts(rule.key, (part) => (part === 'key' ? soFar : (file.names?.[part] ?? '')));
    labels[0] = key.toLowerCase();
    // A new name for an asset leaves it in its place.
    if (!keys) rank = place;
  });
  return { places, key, rank };
}

/** `usualKey` is the key that the file has when no rule gives one. */
export function rulingFor(
  rules: AssetRule[] = NO_RULES,
  file: NamedFile,
  usualKey = file.names?.asset ?? 'data',
): Ruling {
  const ready = prepared.get(rules) ?? prepare(rules);
  const usual = fitting(ready, file, usualKey);
  // A sidecar that had to give way to its raster has a key that no rule gave.
  const { places, key, rank } =
    file.key && file.key !== (usual.key ?? usualKey) ? fitting(ready, file, usualKey, file.key) : usual;
  const known = ready.said;
  const choice = places.join();
  const said = known.get(choice) ?? sayingOf(places.map((place) => rules[place]));
  if (known.size < MAX_REMEMBERED) known.set(choice, said);
  return { ...said, key, rank, places };
}
