import type { Claim, Origin } from '../../shared/explain/explanation.ts';
import { FOOTPRINT_FIELD } from '../../shared/items/footprint-record.ts';
import { givenProperties } from '../../shared/items/item.ts';
import { isSame } from '../../shared/merge/align.ts';
import type { ItemRecipe } from '../../shared/recipe/item-schema.ts';
import { rankOf, settingsOf, valueAt } from '../../shared/recipe/precedence.ts';
import { datingFilesIn, hasLayers, timesIn } from '../../shared/registry/registry.ts';
import { isObject } from '../../shared/stac/document.ts';
import { ComputedValues } from '../items/computed.ts';
import { describe, timesOfFiles } from '../items/describe.ts';
import { lookupReader } from '../items/properties.ts';
import { Statements } from '../items/statements.ts';
import { authorshipOf, type Authorship } from './authors.ts';
import { Claims, editClaim } from './claims.ts';
import type { Evidence } from './evidence.ts';
import { traced } from './expression-origins.ts';
import { gridClaims, headerOrigin } from './header-claims.ts';

type Offer = [property: string, claim: Pick<Claim, 'value' | 'origins' | 'expression'>];

/** What the files say with no recipe, less their grid. */
function addFileClaims(claims: Claims, evidence: Evidence): void {
  const { job, draft, assets, bare } = evidence;
  const file = job.assets[0].file.path;
  const { contents, name, tags } = timesOfFiles(evidence);
  const indexed = assets.find(hasLayers);
  const ofContents: Origin[] = indexed
    ? [{ kind: 'index', file: indexed.path }]
    : datingFilesIn(assets).map(headerOrigin);
  const tagged = assets.find(({ datetime }) => datetime);
  if (draft.isDateGuessed) claims.add('datetime', { value: draft.datetime, origins: [{ kind: 'modified', file }] });
  if (tagged) claims.add('datetime', { value: tags, origins: [headerOrigin(tagged)] });
  claims.add('datetime', { value: name, origins: [{ kind: 'file-name', file }] });
  for (const [property, value] of Object.entries({ datetime: contents, ...timesIn(assets)?.properties }))
    claims.add(property, {
      value,
      origins: property === 'end_datetime' ? ofContents.slice(-1) : ofContents.slice(0, 1),
    });
  for (const [property, value] of Object.entries(bare.properties ?? {})) {
    const holders = property === 'datetime' ? [] : assets.filter(({ fields }) => fields && property in fields);
    // A list of cameras is no one photo's own.
    const source = holders.find(({ fields }) => isSame(fields![property], value));
    if (holders.length > 0) claims.add(property, { value, origins: (source ? [source] : holders).map(headerOrigin) });
  }
}

/** What one setting of a recipe offers, whether or not it is outranked. */
async function offersOf(
  evidence: Evidence,
  recipe: ItemRecipe,
  statements: Statements,
  setting: string,
): Promise<Offer[]> {
  const { job, assets, sidecars, item } = evidence;
  const [key] = setting.split('.', 1);
  const entry = setting.slice(key.length + 1);
  const stated = (property: string, origins: Origin[]): Offer => [
    property,
    { value: statements.of(property).find((each) => each.setting === setting)?.value, origins },
  ];
  if (key === 'properties') return [stated(entry, [])];
  if (key === 'pattern')
    return Object.keys(job.fields ?? {}).map((part) =>
      stated(part, [{ kind: 'file-name', file: job.assets[0].file.path, part }]),
    );
  if (key === 'table') {
    const { uri: file, columns = {} } = recipe.table!;
    return Object.keys(job.cells ?? {}).map((property) => {
      const column = Object.keys(columns).findLast((heading) => columns[heading] === property) ?? property;
      return stated(property, [{ kind: 'table', file, column }]);
    });
  }
  if (key === 'lookups') {
    const lookup = recipe.lookups![Number(entry)];
    const { property, tag, xpath, json } = lookup;
    const found = await lookupReader(job, assets, recipe, sidecars)(lookup).catch(() => undefined);
    if (!found) return [];
    const origin: Origin =
      tag === undefined
        ? { kind: 'sidecar', file: found.path, path: (xpath ?? json)! }
        : { kind: 'header', file: found.path, tag };
    return [[property, { value: found.value, origins: [origin] }]];
  }
  const text = recipe.computed![entry];
  const seen = { properties: { ...item.properties } };
  const { value, origins } = await traced({ ...evidence, recipe }, seen, (values) => values.property(entry, text));
  const [, offer] = stated(entry, origins);
  return [[entry, { origins, value: offer.value ?? value, expression: typeof text === 'string' ? text : undefined }]];
}

/** The preset's constants and computed values that the recipe has replaced or cleared under the same key. */
async function addReplacedClaims(claims: Claims, evidence: Evidence): Promise<void> {
  const { own, preset } = evidence.written;
  if (!preset) return;
  const { properties, computed } = preset.item;
  for (const setting of settingsOf({ properties, computed })) {
    const isCleared = (valueAt(evidence.recipe, setting) ?? null) === null;
    if (!isCleared && valueAt(own, setting) === undefined) continue;
    for (const [property, offer] of await offersOf(evidence, preset.item, new Statements(preset.item), setting)) {
      claims.add(property, { ...offer, setting: `item.${setting}`, author: 'preset', preset: preset.name });
      if (isCleared) claims.add(property, { value: null, origins: [], setting: `item.${setting}`, author: 'recipe' });
    }
  }
}

/** A time that follows from the Item's other times. */
function addTimeClaims(claims: Claims, { draft, recipe }: Evidence, statements: Statements): void {
  const from = (property: string, value: unknown): Claim => ({ value, origins: [{ kind: 'property', property }] });
  const start = givenProperties(draft, recipe).start_datetime;
  if (statements.of('datetime').length === 0 && statements.of('start_datetime').length > 0)
    claims.add(
      'datetime',
      from('start_datetime', draft.isDateGuessed || draft.properties?.datetime === null ? null : start),
    );
  for (const property of statements.contradicted())
    claims.add(property, from(property === 'datetime' ? 'start_datetime' : 'datetime', null));
}

/** The fields of the grid and of the footprint, which outrank every setting that names them. */
function addPlaceClaims(claims: Claims, { assets, recipe, options, written, headers, bare, unedited }: Evidence): void {
  const ofFootprint = (property: string, authorship: Authorship): void =>
    claims.add(property, { value: unedited.properties?.[property], origins: [{ kind: 'footprint' }], ...authorship });
  if (options.dst_crs)
    for (const property of ['proj:code', 'proj:wkt2', 'proj:geometry', 'proj:bbox'])
      ofFootprint(property, { setting: 'footprint.dst_crs', author: 'recipe' });
  else
    for (const [property, value] of Object.entries(bare.properties ?? {}))
      if (property.startsWith('proj:'))
        for (const claim of gridClaims(headers.get(assets[0].key)!, property, value, options))
          claims.add(property, claim);
  if (recipe.centroid) ofFootprint('proj:centroid', authorshipOf(written, recipe, 'centroid'));
  ofFootprint(FOOTPRINT_FIELD, { setting: 'footprint', author: 'recipe' });
}

/** Every value that was offered for an Item's properties. */
export async function propertyClaims(evidence: Evidence): Promise<Claims> {
  const { job, assets, recipe, sidecars, written, item, edit } = evidence;
  const claims = new Claims();
  const computedValues = new ComputedValues(job, assets, recipe, sidecars);
  const { statements } = await describe({ ...evidence, computedValues }, []);
  addFileClaims(claims, evidence);
  await addReplacedClaims(claims, evidence);
  for (const setting of settingsOf(recipe).sort((a, b) => rankOf(recipe, a) - rankOf(recipe, b)))
    for (const [property, offer] of await offersOf(evidence, recipe, statements!, setting))
      claims.add(property, { ...offer, ...authorshipOf(written, recipe, setting) });
  addTimeClaims(claims, evidence, statements!);
  addPlaceClaims(claims, evidence);
  for (const property of Object.keys(isObject(edit.properties) ? edit.properties : {}))
    claims.add(property, editClaim(item.properties?.[property]));
  return claims;
}
