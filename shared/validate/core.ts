import { isObject, kindOf, type StacDocument } from '../stac/document.ts';
import { time, withCommon } from './common.ts';
import { checkExtensionProperties } from './extensions.ts';
import { checkPlace, geometry } from './geometry.ts';
import {
  all,
  findingsBy,
  listOf,
  mapOf,
  must,
  number,
  objectOf,
  oneOf,
  orNull,
  someText,
  text,
  type Finding,
  type Rule,
} from './rules.ts';

const JSON_TYPES = ['array', 'boolean', 'integer', 'null', 'number', 'object', 'string'];
const isText = (value: unknown): boolean => typeof value === 'string';
const fault = (field: string, cause: string, fix: string): Finding => ({
  code: 'invalid-field',
  severity: 'error',
  field,
  cause,
  fix,
});

const box = listOf(number, '4 or 6 numbers', (length) => length === 4 || length === 6);
const headers = mapOf(
  must('text, or a list of it', (value: unknown) => isText(value) || (Array.isArray(value) && value.every(isText))),
);
const link = withCommon(
  {
    rel: someText,
    href: someText,
    type: text,
    method: must('capital letters, like GET', (value) => isText(value) && /^[A-Z]+$/.test(value)),
    headers,
  },
  ['rel', 'href'],
);
const assets = mapOf(withCommon({ href: someText, type: text }, ['href']));
const OF_ALL = {
  stac_version: oneOf('1.1.0', '1.0.0'),
  stac_extensions: all(
    listOf(text),
    must('each extension once', (value: unknown) => !Array.isArray(value) || new Set(value).size === value.length),
  ),
  id: someText,
  links: listOf(link),
};

const properties = all(withCommon({}, ['datetime']), (value, field, found) => {
  if (
    isObject(value) &&
    value.datetime === null &&
    value.start_datetime === undefined &&
    value.end_datetime === undefined
  )
    found.push(
      fault(`${field}.datetime`, 'is null, and there is no range', 'Give a time, or start_datetime and end_datetime.'),
    );
});

const itemAsWhole: Rule = (value, _, found) => {
  const item = value as StacDocument;
  if (item.geometry === null && item.bbox !== undefined)
    found.push(fault('bbox', 'is given, but the geometry is null', 'Remove the field, or give a geometry.'));
  if (item.geometry && item.bbox === undefined)
    found.push(fault('bbox', 'is missing', 'Write west, south, east, north of the geometry.'));
  const isLinked = Array.isArray(item.links) && item.links.some((each) => each?.rel === 'collection');
  if (isLinked && item.collection === undefined)
    found.push(fault('collection', 'is missing, though there is a collection link', 'Write the Collection’s id.'));
  if (!isLinked && item.collection !== undefined)
    found.push(
      fault('links', 'has no collection link, though collection is set', 'Add the link, or remove the field.'),
    );
  const hasBands = isObject(item.assets) && Object.values(item.assets).some((asset) => asset?.bands !== undefined);
  if (item.stac_version !== '1.0.0' && item.properties?.bands !== undefined && !hasBands)
    found.push(fault('properties.bands', 'is given, but no asset has bands', 'Move it to the assets.'));
};

/** True for a list of values, a range or a JSON Schema. Only the schema keywords that summaries use are checked. */
function isSummary(value: unknown): boolean {
  if (!isObject(value)) return Array.isArray(value) && value.length > 0;
  const { minimum, maximum, type } = value;
  if ([minimum, maximum].every((end) => typeof end === 'number' || isText(end))) return true;
  const areEndsNumbers = [minimum, maximum].every((end) => end === undefined || typeof end === 'number');
  return (
    Object.keys(value).length > 0 &&
    areEndsNumbers &&
    (type === undefined || [type].flat().every((each) => JSON_TYPES.includes(each as string)))
  );
}

const itemAsset = all(
  withCommon({ type: text, href: must('no href here: it belongs to each Item', () => false) }),
  must('two fields at least', (value) => !isObject(value) || Object.keys(value).length > 1),
);
const collectionFor = (version: string): Rule =>
  withCommon(
    {
      ...OF_ALL,
      type: oneOf('Collection'),
      extent: objectOf(
        {
          spatial: objectOf(
            {
              bbox: listOf(
                box,
                'one box, or the whole and at least two parts',
                (length) => length > 0 && (length !== 2 || version === '1.0.0'),
              ),
            },
            ['bbox'],
          ),
          temporal: objectOf(
            {
              interval: listOf(
                listOf(orNull(time), 'a start and an end', (length) => length === 2),
                'intervals',
                (length) => length > 0,
              ),
            },
            ['interval'],
          ),
        },
        ['spatial', 'temporal'],
      ),
      assets,
      item_assets: (value, field, found) => (isObject(value) ? mapOf(itemAsset)(value, field, found) : undefined),
      summaries: mapOf(must('a list of values, a range or a JSON Schema', isSummary)),
    },
    ['type', 'stac_version', 'id', 'description', 'license', 'extent', 'links'],
  );

const RULES = {
  Item: all(
    objectOf({ ...OF_ALL, geometry: orNull(geometry), bbox: box, properties, assets, collection: someText }, [
      'stac_version',
      'id',
      'geometry',
      'properties',
      'links',
      'assets',
    ]),
    itemAsWhole,
  ),
  Catalog: withCommon({ ...OF_ALL, type: oneOf('Catalog') }, ['type', 'stac_version', 'id', 'description', 'links']),
  Collection: collectionFor('1.1.0'),
  'Collection 1.0': collectionFor('1.0.0'),
};

/** Checks an Item's properties against STAC's own rules and the rules of the extensions that we write. */
export function checkProperties(value: Record<string, unknown>): Finding[] {
  return [...findingsBy(properties, value, 'properties'), ...checkExtensionProperties(value)];
}

/** Checks one document on its own against STAC 1.1 or 1.0. Extensions and the targets of links are not looked at. */
export function checkDocument(value: unknown): Finding[] {
  const [kind, document] = [kindOf(value), value as StacDocument];
  if (!kind) return [fault('type', 'is not that of a STAC document', 'Write Feature, Collection or Catalog.')];
  const found: Finding[] = [];
  RULES[kind === 'Collection' && document.stac_version === '1.0.0' ? 'Collection 1.0' : kind](document, '', found);
  if (kind === 'Item' && !found.some(({ field }) => /^(geometry|bbox)/.test(field))) checkPlace(document, found);
  const needsLicenceLink =
    kind === 'Collection' && ['other', 'proprietary', 'various'].includes(String(document.license));
  if (needsLicenceLink && Array.isArray(document.links) && !document.links.some((each) => each?.rel === 'license'))
    found.push({
      code: 'invalid-field',
      severity: 'warning',
      field: 'license',
      cause: `is “${document.license}”, and there is no license link`,
      fix: 'Link to the licence’s text, or the data count as private.',
    });
  return found;
}
