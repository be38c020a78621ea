import { isObject, type StacDocument } from '../stac/document.ts';
import { EXTENSIONS, ruleFor, type Extension } from './extension-rules.ts';
import { within, type Finding } from './rules.ts';

type Holder = [field: string, fields: Record<string, unknown>];

const extensionAt = (uri: string): Extension | undefined => EXTENSIONS.find(({ schema }) => schema === uri);

function withBands(field: string, value: unknown): Holder[] {
  if (!isObject(value)) return [];
  const bands = ['bands', 'raster:bands'].flatMap((key) =>
    Array.isArray(value[key]) ? value[key].flatMap((band, i) => withBands(`${within(field, key)}[${i}]`, band)) : [],
  );
  return [[field, value], ...bands];
}

/** Every object of a document in which an extension's fields may stand. */
function holdersIn(document: StacDocument): Holder[] {
  const members = (key: string): Holder[] =>
    Object.entries(typeof document[key] === 'object' ? (document[key] ?? {}) : {}).flatMap(([name, each]) =>
      withBands(Array.isArray(document[key]) ? `${key}[${name}]` : `${key}.${name}`, each),
    );
  return [
    ...(document.type === 'Feature' ? withBands('properties', document.properties) : withBands('', document)),
    ...['assets', 'item_assets', 'links', 'providers'].flatMap(members),
  ];
}

function unknownField(field: string, { prefix, fields }: Extension): Omit<Finding, 'severity'> {
  return {
    field,
    cause: 'is not a field of its extension',
    fix: `Write one of ${Object.keys(fields)
      .map((name) => `${prefix}:${name}`)
      .join(', ')}, or use a prefix of your own.`,
  };
}

/** By our own rules for one extension. Undefined for one that we do not write. */
export function checkExtension(document: StacDocument, uri: string): Finding[] | undefined {
  const extension = extensionAt(uri);
  if (!extension) return undefined;
  const [{ prefix, fields, isUsedIn, needs, isOpen }, found] = [extension, [] as Finding[]];
  let isUsed = false;
  for (const [field, holder] of holdersIn(document))
    for (const [key, value] of Object.entries(holder)) {
      if (!key.startsWith(`${prefix}:`) || value === undefined) continue;
      const name = key.slice(prefix.length + 1);
      isUsed ||= name === (needs ?? name) && (isUsedIn === 'item' || field === 'properties');
      if (Object.hasOwn(fields, name)) fields[name](value, within(field, key), found);
      else if (!isOpen) found.push({ severity: 'error', ...unknownField(within(field, key), extension) });
    }
  if (document.type === 'Feature' && isUsedIn && !isUsed)
    found.push({
      severity: 'error',
      field: 'stac_extensions',
      cause: `lists ${uri}, but the ${isUsedIn === 'item' ? 'Item has' : 'properties have'} no ${prefix}:${needs ?? ' field'}`,
      fix: 'Add one, or take the extension off the list.',
    });
  return found;
}

/** By our own rules for each extension that a document lists and we write. */
export function checkExtensions(document: StacDocument): Finding[] {
  const listed = Array.isArray(document.stac_extensions) ? document.stac_extensions : [];
  return listed.flatMap((uri) => checkExtension(document, uri) ?? []);
}

/** Of the extensions whose fields a document has, those that it can list. */
export function listable(document: StacDocument, schemas: string[]): string[] {
  return schemas.filter((uri) => !extensionAt(uri)?.isOptional || checkExtension(document, uri)!.length === 0);
}

/** For properties that are not yet part of an Item, and so list no extension. A name that none has is only a warning. */
export function checkExtensionProperties(properties: Record<string, unknown>): Finding[] {
  const found: Finding[] = [];
  for (const [key, value] of Object.entries(properties)) {
    const extension =
      value !== undefined && EXTENSIONS.find(({ prefix, isOptional }) => !isOptional && key.startsWith(`${prefix}:`));
    if (!extension) continue;
    const [rule, field] = [ruleFor(key), within('properties', key)];
    if (rule) rule(value, field, found);
    else found.push({ severity: 'warning', ...unknownField(field, extension) });
  }
  return found;
}
