import type { Claim, Origin } from '../../shared/explain/explanation.ts';
import { rulingFor, sayingOf } from '../../shared/items/asset-rules.ts';
import type { DraftAsset, DraftFile } from '../../shared/items/item-draft.ts';
import { isSame } from '../../shared/merge/align.ts';
import { hasLayers } from '../../shared/registry/registry.ts';
import { isObject, type StacDocument } from '../../shared/stac/document.ts';
import { gridFields } from '../../shared/stac/projection.ts';
import { templatesIn, withResults } from '../../shared/values/template.ts';
import { authorshipOf } from './authors.ts';
import { Claims, editClaim } from './claims.ts';
import type { Evidence } from './evidence.ts';
import { traced } from './expression-origins.ts';
import { gridClaims, headerOrigin } from './header-claims.ts';

type Fields = Record<string, unknown>;

const BAND_FIELD = /^bands\[(\d+)\]\.(.*)$/s;

/** An asset's fields, with each field of a band named like `bands[0].nodata`. */
export function flatFields(asset: Fields = {}): Fields {
  return Object.fromEntries(
    Object.entries(asset).flatMap(([field, value]) =>
      field === 'bands' && Array.isArray(value) && value.every(isObject)
        ? value.flatMap((band, at) => Object.entries(band).map(([name, each]) => [`bands[${at}].${name}`, each]))
        : [[field, value]],
    ),
  ) as Fields;
}

const assetOf = ({ assets = {} }: StacDocument, key: string): Fields | undefined =>
  Object.hasOwn(assets, key) && isObject(assets[key]) ? assets[key] : undefined;
const fieldsOf = (item: StacDocument, key: string): Fields => flatFields(assetOf(item, key));

/** Where a field comes from when no rule gives it. */
function originOf(file: DraftFile | DraftAsset, field: string): Origin {
  const name = BAND_FIELD.exec(field)?.[2] ?? field;
  const isOpened = 'trace' in file;
  if (name === 'href') return { kind: 'location', file: file.path };
  if (name === 'file:size') return { kind: 'size', file: file.path };
  if (name === 'file:checksum') return { kind: 'checksum', file: file.path };
  if (name === 'statistics' || name === 'raster:histogram') return { kind: 'pixels', file: file.path };
  if (name === 'roles' || (name === 'name' && field !== name)) return { kind: 'default' };
  if (isOpened && hasLayers(file) && name !== 'type') return { kind: 'index', file: file.path };
  return isOpened ? headerOrigin(file) : { kind: 'file-name', file: file.path };
}

const SWITCH_OF_FIELD: Record<string, string | undefined> = {
  'file:size': 'file_size',
  'file:checksum': 'checksum',
  statistics: 'statistics',
  'raster:histogram': 'histogram',
};

function addFileClaims(claims: Claims, evidence: Evidence, file: DraftFile | DraftAsset): void {
  const { recipe, options, written, headers, bare } = evidence;
  const header = headers.get(file.key);
  const grid = 'trace' in file ? gridFields(file.trace.grid) : {};
  for (const [field, value] of Object.entries(grid))
    if (field in fieldsOf(evidence.unedited, file.key))
      for (const claim of gridClaims(header!, field, value, options)) claims.add(field, claim);
  for (const [field, value] of Object.entries(fieldsOf(bare, file.key))) {
    if (field in grid) continue;
    const [, band, name = field] = BAND_FIELD.exec(field) ?? [];
    const own = name === 'nodata' && band && header ? header.nodata[Number(band)] : value;
    const setting = SWITCH_OF_FIELD[name];
    claims.add(field, {
      value: own,
      origins: [originOf(file, field)],
      ...(setting && authorshipOf(written, recipe, setting)),
    });
    if (isSame(own, value)) continue;
    // The rules' claims follow, and so take this value for their own where they state it.
    if (isSame(options.no_data, value))
      claims.add(field, { value, origins: [], setting: 'footprint.no_data', author: 'recipe' });
    else if (isSame(recipe.properties?.nodata, value))
      claims.add(field, { value, origins: [], ...authorshipOf(written, recipe, 'properties.nodata') });
  }
}

async function addRuleClaims(claims: Claims, evidence: Evidence, file: DraftFile): Promise<void> {
  const { recipe, written, item, unedited } = evidence;
  const bands = assetOf(unedited, file.key)?.bands;
  for (const place of rulingFor(recipe.assets, file, file.usualKey).places) {
    const rule = recipe.assets![place];
    const said = sayingOf([rule]);
    const ofBands = Array.isArray(bands) ? { bands: bands.map((_, at) => said.bands[at] ?? said.band) } : {};
    for (const [field, stated] of Object.entries({ ...flatFields(ofBands), ...flatFields(said.fields) })) {
      const name = BAND_FIELD.exec(field)?.[2] ?? field;
      const templates = templatesIn(stated, name);
      const { origins } = await traced(
        evidence,
        { properties: { ...item.properties }, file },
        async (values, input) => {
          for (const [, text] of templates) await values.scope.evaluate(field, text, input);
        },
      );
      const claim: Claim = {
        value: withResults(stated, file.results, name),
        origins,
        ...authorshipOf(written, recipe, `assets.${place}`),
        expression: typeof stated === 'string' && templates.length > 0 ? stated : undefined,
        rule: [rule.match ?? rule.keys ?? 'every file'].flat().join(', '),
      };
      claims.add(field, claim);
    }
  }
}

/** Every value that was offered for the fields of one asset. */
export async function assetClaims(evidence: Evidence, key: string): Promise<Claims> {
  const { draft, item, unedited, bare } = evidence;
  const claims = new Claims();
  const file = [...draft.assets, ...(draft.companions ?? [])].find((each) => each.key === key);
  const archive = draft.archives?.find((each) => each.key === key);
  if (archive) addFileClaims(claims, evidence, archive);
  else if (file) {
    addFileClaims(claims, evidence, file);
    await addRuleClaims(claims, evidence, file);
  } else {
    // An index is an asset that its data file brings along.
    for (const [field, value] of Object.entries(fieldsOf(bare, key)))
      claims.add(field, { value, origins: [{ kind: 'default' }] });
  }
  const [before, after] = [fieldsOf(unedited, key), fieldsOf(item, key)];
  for (const field of new Set([...Object.keys(before), ...Object.keys(after)]))
    if (!isSame(before[field], after[field])) claims.add(field, editClaim(after[field]));
  return claims;
}
