import type { CollectionRecipe, Recipe } from '../recipe/schema.ts';
import type { StacDocument } from '../stac/document.ts';
import { STAC_VERSION, type Link } from '../stac/layout.ts';
import type { Span } from '../stac/span.ts';

export type CollectionFields = Record<string, unknown> & { links?: Link[] };

/** `links` comes last, so that a writer can stream those of the Items onto the end. */
export function makeCollection(
  recipe: CollectionRecipe,
  span: Span,
  { links = [], ...fields }: CollectionFields,
): StacDocument {
  const { id, title, description, license, license_url: licenseUrl, keywords, providers } = recipe;
  return {
    type: 'Collection',
    stac_version: STAC_VERSION,
    id,
    title: title || undefined,
    description: description || title || id,
    license: license || 'other',
    extent: span.toJSON(),
    ...fields,
    ...(keywords && { keywords }),
    ...(providers && { providers }),
    links: [
      ...links.filter(({ rel }) => !licenseUrl || rel !== 'license'),
      ...(licenseUrl ? [{ rel: 'license', href: licenseUrl }] : []),
    ],
  };
}

export function makeCatalog(
  { id, title, description }: Pick<Recipe, 'id' | 'title' | 'description'>,
  links: Link[],
): StacDocument {
  return {
    type: 'Catalog',
    stac_version: STAC_VERSION,
    id,
    title: title || undefined,
    description: description || title || id,
    links,
  };
}
