import * as z from 'zod';
import { recipeSchema } from '../../shared/recipe/schema.ts';
import { storeSchema } from '../../shared/recipe/source-schema.ts';

type Schema = z.core.JSONSchema.JSONSchema;

const schema = z.toJSONSchema(recipeSchema);

function typeOf({ type, enum: values, const: only, anyOf, items }: Schema): string {
  if (values || only) return (values ?? [only]).map((value) => `\`${value}\``).join(', ');
  if (anyOf) return anyOf.map(typeOf).join(', ');
  return type === 'array' ? `list of ${typeOf(items as Schema)}s` : String(type ?? 'any');
}

function sections(object: Schema, path: string): string[] {
  const entries = Object.entries(object.properties ?? {}) as [string, Schema][];
  const rows = entries.map(([key, child]) => {
    const help = child.description?.replace(/\$\{\{.*?\}\}/g, '`$&`') ?? '';
    return `| \`${key}\`${object.required?.includes(key) ? ' (required)' : ''} | ${typeOf(child)} | ${help} |`;
  });
  const below = entries.flatMap(([key, child]) => {
    const inner = (child.items ?? child) as Schema;
    // Every store has the keys that asset_storage lists.
    const own = Object.entries(inner.properties ?? {}).filter(
      ([name]) => !(['export', 'chunk_storage'].includes(key) && name in storeSchema.shape),
    );
    return own.length > 0
      ? sections(
          { ...inner, properties: Object.fromEntries(own) },
          `${path && `${path}.`}${key}${child.items ? '[]' : ''}`,
        )
      : [];
  });
  return [
    `## ${path ? `\`${path}\`` : 'Top level'}\n\n| Key | Type | Meaning |\n|-|-|-|\n${rows.join('\n')}\n`,
    ...below,
  ];
}

export const RECIPE_PAGES = {
  'recipe.schema.json': `${JSON.stringify({ ...schema, title: 'Stacsmith recipe' }, (key, value) => (key === 'additionalProperties' && value === false ? undefined : value), 2)}\n`,
  'recipe-reference.md': [
    '# Recipe reference\n\n`npm run generate:docs` writes this page and [the JSON Schema](recipe.schema.json) from the code.\n`export` and `chunk_storage` take the keys of `asset_storage[]`, except `chunks`.\n',
    ...sections(schema, ''),
  ].join('\n'),
};
