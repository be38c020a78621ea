import { JSON_TYPE } from '../stac/media-types.ts';

const KINDS: Record<string, [type: string, role: string] | undefined> = {
  xml: ['application/xml', 'metadata'],
  json: [JSON_TYPE, 'metadata'],
  geojson: ['application/geo+json', 'metadata'],
  txt: ['text/plain', 'metadata'],
  csv: ['text/csv', 'metadata'],
  md: ['text/markdown', 'metadata'],
  html: ['text/html', 'metadata'],
  pdf: ['application/pdf', 'metadata'],
  yaml: ['application/yaml', 'metadata'],
  png: ['image/png', 'thumbnail'],
  jpg: ['image/jpeg', 'thumbnail'],
  jpeg: ['image/jpeg', 'thumbnail'],
};

export const extensionOf = (path: string): string => /\.([^./]*)$/.exec(path)?.[1].toLowerCase() ?? '';

/** The type and roles of a file that goes with a scene but is not traced. Undefined for any other. */
export function companionKind(path: string): { type: string; roles: string[] } | undefined {
  const [type, role] = (Object.hasOwn(KINDS, extensionOf(path)) && KINDS[extensionOf(path)]) || [];
  return type && role ? { type, roles: [role] } : undefined;
}
