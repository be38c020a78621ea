import { Button, Group, NativeSelect, SimpleGrid, Stack, TagsInput } from '@mantine/core';
import { useState, type ReactNode } from 'react';
import * as z from 'zod';
import { bandsOf, classesOf } from '../../../shared/items/look.ts';
import { assetRuleSchema, type BandRule } from '../../../shared/recipe/asset-schema.ts';
import { STAC_NAMES } from '../../../shared/recipe/stac-names.ts';
import { footprintShape, numeric } from '../../../shared/recipe/footprint-schema.ts';
import { isObject, type StacAsset } from '../../../shared/stac/document.ts';
import { rangeWithout } from '../../../shared/stac/nodata.ts';
import { COMMON_NAMES } from '../../../shared/validate/extension-rules.ts';
import { showAsset, useLook } from '../../state/look.ts';
import { ownCollectionOf, useCollection, useOwnItem, useRecipe } from '../../state/recipe.ts';
import { Field } from '../../ui/Field.tsx';
import { FieldsBox } from '../../ui/FieldsBox.tsx';
import { Section } from '../../ui/Section.tsx';
import { TextScope } from '../../ui/TextScope.tsx';
import { asList, asMap, Classes, type Class } from './Classes.tsx';
import {
  editAsset,
  editBand,
  editText,
  isAmended,
  leftOutBy,
  ownRuleOf,
  renameAsset,
  restoreAsset,
  type TextField,
} from './edit-asset.ts';

interface Props {
  name: string;
  asset: StacAsset;
  isRaster: boolean;
  /** True for an Item's one raster, without which it would have no footprint. */
  isOnlyRaster: boolean;
  takenKeys: string[];
  onRenamed(key: string): void;
}

const ROLES = [
  'data',
  'reflectance',
  'temperature',
  'visual',
  'data-mask',
  'cloud',
  'metadata',
  'thumbnail',
  'overview',
];
const [TEXT, NUMBER] = [z.string(), numeric(z.number('write a number'))];
const WAVELENGTH = numeric(z.number().positive());

const nodataFor = (dataType: unknown): z.ZodType =>
  footprintShape.no_data.superRefine((value, context) => {
    const range = rangeWithout(dataType, value);
    if (range) context.addIssue(`a band of ${dataType} holds ${range}`);
  });

const bandFieldsFor = (dataType: unknown): [key: string, label: string, schema: z.ZodType][] => [
  ['scale', 'Scale', NUMBER],
  ['offset', 'Offset', NUMBER],
  ['nodata', 'Nodata', nodataFor(dataType)],
  ['unit', 'Unit', TEXT],
  ['center_wavelength', 'Centre wavelength, µm', WAVELENGTH],
  ['full_width_half_max', 'Full width half max, µm', WAVELENGTH],
];
const { shape } = assetRuleSchema;
const BITFIELDS = assetRuleSchema.transform(({ bitfields }) => bitfields);

function Bands({ name, asset }: Pick<Props, 'name' | 'asset'>): ReactNode {
  const [chosen, setChosen] = useState(0);
  const bands = bandsOf(asset);
  const index = Math.min(chosen, bands.length - 1);
  const [band, change] = [bands[index], (next: BandRule): void => editBand(name, index, bands.length, next)];
  return (
    <>
      {bands.length > 1 && (
        <NativeSelect
          label="Band"
          data={bands.map((each, at) => ({ value: String(at), label: `${at + 1}: ${each.name ?? 'no name'}` }))}
          value={index}
          onChange={({ target }) => setChosen(Number(target.value))}
        />
      )}
      <TextScope key={index} name={String(index)}>
        <SimpleGrid cols={2} spacing={8} verticalSpacing={6}>
          <Field
            label="Band name"
            schema={TEXT}
            value={band.name as string}
            onChange={(next) => change({ name: next ?? null })}
          />
          <NativeSelect
            label="Common name"
            data={[{ value: '', label: 'None' }, ...COMMON_NAMES]}
            value={String(band['eo:common_name'] ?? '')}
            onChange={({ target }) => change({ common_name: target.value || null })}
          />
          {bandFieldsFor(band.data_type).map(([key, label, schema]) => (
            <Field
              key={key}
              label={label}
              description={undefined}
              schema={schema}
              value={band[STAC_NAMES[key] ?? key]}
              onChange={(next) => change({ [key]: next ?? null })}
            />
          ))}
        </SimpleGrid>
      </TextScope>
    </>
  );
}

export function AssetForm({ name, asset, isRaster, isOnlyRaster, takenKeys, onRenamed }: Props): ReactNode {
  const { assets: rules } = useOwnItem();
  const rule = ownRuleOf(rules, name);
  const hasPreset = useRecipe((state) => Boolean(ownCollectionOf(state)?.preset));
  const hasGeometry = useCollection().item?.geometry !== undefined;
  const text = (field: TextField): { value: string | undefined; onChange(next: string | undefined): void } => ({
    value: rule.fields?.[field] === null ? undefined : ((rule[field] ?? asset[field]) as string),
    onChange: (next) => editText(name, field, next),
  });
  const isShown = useLook(({ chosen }) => chosen === name);
  const isFree = (key: string): boolean => key === name || !takenKeys.includes(key);
  const isSpare = (key: string): boolean => key === name || !rules?.map(leftOutBy).includes(key);
  // The asset follows the recipe a moment later, and a quick second edit would undo the first.
  const stated = rule.classes ?? (rule.bands?.[0] ?? rule.band)?.classes;
  const classes = stated ? asList(stated) : classesOf(asset);
  const setClasses = (list: Class[] | null): void => {
    const next = (list && isObject(stated) ? asMap(list, stated) : list) as never;
    if (!rule.classes && bandsOf(asset)[0]['classification:classes'])
      editBand(name, 0, bandsOf(asset).length, { classes: next });
    else editAsset(name, { classes: next });
  };
  return (
    <Stack gap={8} px={16} pt={4} pb={14}>
      <Group gap={6}>
        {isRaster && (
          <Button
            variant={isShown ? 'light' : 'default'}
            size="compact-xs"
            aria-pressed={isShown}
            onClick={() => showAsset(isShown ? undefined : name)}
          >
            Show on the map
          </Button>
        )}
        <Button
          variant="default"
          size="compact-xs"
          disabled={takenKeys.length === 1 || (isOnlyRaster && !hasGeometry)}
          onClick={() => editAsset(name, { skip: true })}
        >
          Leave out
        </Button>
        {hasPreset && isAmended(rules, name) && (
          <Button
            variant="default"
            size="compact-xs"
            title="Describe this asset as the preset does"
            onClick={() => restoreAsset(name)}
          >
            Restore
          </Button>
        )}
      </Group>
      <Field label="Title" isLive schema={TEXT} {...text('title')} />
      <TagsInput
        size="xs"
        label="Roles"
        data={ROLES}
        value={rule.roles ?? asset.roles ?? []}
        onChange={(roles) => editAsset(name, { roles })}
      />
      {isRaster && <Bands {...{ name, asset }} />}
      {isRaster && (
        <Section title="Classes" isBare startsClosed={!classesOf(asset) || classesOf(asset)!.length > 12}>
          <Classes
            classes={Array.isArray(classes) ? classes : []}
            dataType={bandsOf(asset)[0].data_type}
            onChange={setClasses}
          />
        </Section>
      )}
      <Section title="More" isBare startsClosed>
        <Field
          label="Key"
          description="Its key in each Item’s assets. Settings that refer to it follow."
          required
          schema={shape.key
            .unwrap()
            .refine((key) => !/[{}]/.test(key), 'a key cannot hold braces')
            .refine(isFree, 'another asset has this key')
            .refine(isSpare, 'an asset that is left out has this key. Bring that back and rename it first')}
          value={name}
          onChange={(key) => key === name || (renameAsset(name, key!, takenKeys), onRenamed(key!))}
        />
        <Field label="Description" isMultiline schema={TEXT} {...text('description')} />
        <Field label="Media type" schema={TEXT} {...text('type')} />
        {isRaster && (
          <FieldsBox
            label="Bitfields"
            description="Each with the offset of its first bit, and a class for each of its values."
            placeholder="- { offset: 0, name: cloud, classes: { 0: clear, 1: cloud } }"
            schema={z.preprocess((bitfields) => ({ bitfields }), BITFIELDS)}
            value={rule.bitfields ?? (asset['classification:bitfields'] as never)}
            onChange={(bitfields) => editAsset(name, { bitfields: bitfields ?? null })}
          />
        )}
        <FieldsBox
          label="Other fields"
          description="One a line. null takes a field away."
          placeholder="gsd: 10"
          schema={shape.fields.unwrap()}
          value={rule.fields}
          onChange={(fields) => editAsset(name, { fields })}
        />
      </Section>
    </Stack>
  );
}
