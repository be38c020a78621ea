import { Checkbox, Group, NativeSelect, SimpleGrid, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { sentence } from '../../../shared/format.ts';
import { unusedOptionsOf } from '../../../shared/publish/unused-options.ts';
import { publishingShape, type Publishing } from '../../../shared/recipe/export-schema.ts';
import { recipeSchema } from '../../../shared/recipe/schema.ts';
import { edit, useRecipe } from '../../state/recipe.ts';
import { Field } from '../../ui/Field.tsx';

const FORMATS = { tree: 'A file for each Item', ndjson: 'ndjson, for pgstac', geoparquet: 'GeoParquet' };
const TYPES = {
  SELF_CONTAINED: 'Self-contained',
  RELATIVE_PUBLISHED: 'Relative, published',
  ABSOLUTE_PUBLISHED: 'Absolute, published',
};
const set = (change: Publishing): void => edit({ export: { ...useRecipe.getState().recipe!.export, ...change } });

export function Formats(): ReactNode {
  const format = useRecipe(({ recipe }) => recipe!.export?.format) ?? ['tree'];
  return (
    <Checkbox.Group
      aria-label="Formats"
      value={format}
      onChange={(next) => next.length > 0 && set({ format: next as Publishing['format'] })}
    >
      <Group>
        {Object.entries(FORMATS).map(([value, label]) => (
          <Checkbox key={value} {...{ value, label }} />
        ))}
      </Group>
    </Checkbox.Group>
  );
}

/** Stands outside the options' section, which starts closed, so that it is seen before each export. */
export function UnusedOptions(): ReactNode {
  const options = useRecipe(({ recipe }) => recipe!.export);
  return unusedOptionsOf(options).map(({ setting, cause, fix }) => (
    <Text key={setting} role="alert" size="xs" c="var(--bad)">
      {sentence(cause)} {fix}
    </Text>
  ));
}

export function PublishOptions(): ReactNode {
  const { export: options = {}, queue } = useRecipe(({ recipe }) => recipe!);
  const field = (key: 'publish_url' | 'layout' | 'asset_base_url', label: string, placeholder: string): ReactNode => (
    <Field
      {...{ label, placeholder }}
      description={undefined}
      schema={publishingShape[key]}
      value={options[key]}
      onChange={(value) => set({ [key]: value })}
    />
  );
  const box = (key: 'subcatalogs' | 'copy_assets', label: string): ReactNode => (
    <Checkbox
      mt={28}
      label={label}
      checked={options[key] ?? false}
      onChange={({ target }) => set({ [key]: target.checked || undefined })}
    />
  );
  return (
    <SimpleGrid cols={2} spacing="xs">
      <NativeSelect
        label="Catalog type"
        data={Object.entries(TYPES).map(([value, label]) => ({ value, label }))}
        value={options.catalog_type ?? 'SELF_CONTAINED'}
        onChange={({ target }) => set({ catalog_type: target.value as keyof typeof TYPES })}
      />
      {field('publish_url', 'Published at', 'Where it is written')}
      {field('layout', 'Layout', '${year}/${month}')}
      {box('subcatalogs', 'A Catalog for each folder')}
      {field('asset_base_url', 'Public base URL of assets', 'None: link to where they are')}
      {box('copy_assets', 'Copy assets beside their Items')}
      <NativeSelect
        label="STAC version"
        data={['1.1.0', '1.0.0']}
        value={options.stac_version ?? '1.1.0'}
        onChange={({ target }) => set({ stac_version: target.value as '1.0.0' })}
      />
      <Field
        label="Queue"
        placeholder="None, or redis://host:6379"
        description={undefined}
        schema={recipeSchema.shape.queue.unwrap()}
        value={queue}
        onChange={(value) => edit({ queue: value })}
      />
    </SimpleGrid>
  );
}
