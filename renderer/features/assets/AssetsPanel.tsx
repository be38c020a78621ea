import { Button, Checkbox, Group, NativeSelect, Text } from '@mantine/core';
import { useState, type ReactNode } from 'react';
import { bandsOf } from '../../../shared/items/look.ts';
import { requiredOf } from '../../../shared/items/required-assets.ts';
import type { ItemRecipe } from '../../../shared/recipe/item-schema.ts';
import { useFits } from '../../state/fits.ts';
import { editItems, useCollection, useOwnItem } from '../../state/recipe.ts';
import { FirstFew } from '../../ui/FirstFew.tsx';
import { Section } from '../../ui/Section.tsx';
import { AssetRow } from './AssetRow.tsx';
import { editAsset, leftOutBy } from './edit-asset.ts';
import { openAsset, useOpenAsset } from './open-asset.ts';

const OUTCOMES = [
  { value: 'error', label: 'Is written, with an error' },
  { value: 'warning', label: 'Is written, with a warning' },
  { value: 'skip', label: 'Is left out' },
];

function Required({ keys, names }: { keys: string[]; names?: Record<string, string> }): ReactNode {
  const [{ item = {} }, own] = [useCollection(), useOwnItem()];
  const required = requiredOf(item, names);
  // A rule may ask for a file by its name, as LCPRI.tif is asked for, which stands for the asset with that key.
  const labels = [
    ...required,
    ...keys.filter((key) => !required.some((label) => label.toLowerCase().replace(/\.\w+$/, '') === key.toLowerCase())),
  ];
  const set = (label: string, isRequired: boolean): void =>
    keys.includes(label)
      ? editAsset(label, { required: isRequired })
      : editItems({ assets: [...(own.assets ?? []), { match: label, required: isRequired }] });
  return (
    <Section title="Required" startsClosed>
      <Group gap="6px 14px">
        {[...new Set(labels)].sort().map((label) => (
          <Checkbox
            key={label}
            label={label}
            checked={required.includes(label)}
            onChange={({ target }) => set(label, target.checked)}
          />
        ))}
      </Group>
      <NativeSelect
        label="An Item that lacks one"
        data={OUTCOMES}
        value={item.incomplete ?? 'error'}
        onChange={({ target }) => editItems({ incomplete: target.value as ItemRecipe['incomplete'] })}
      />
    </Section>
  );
}

function Skipped(): ReactNode {
  const { assets = [] } = useOwnItem();
  const skipped = assets.filter(leftOutBy);
  if (skipped.length === 0) return null;
  return (
    <Section title="Left out">
      {skipped.map((rule, at) => (
        <Group key={at} justify="space-between" wrap="nowrap">
          <Text size="xs">{leftOutBy(rule)}</Text>
          <Button
            variant="default"
            size="compact-xs"
            flex="none"
            onClick={() =>
              editItems({ assets: assets.map((each) => (each === rule ? { ...each, skip: undefined } : each)) })
            }
          >
            Bring back
          </Button>
        </Group>
      ))}
    </Section>
  );
}

/** The selected Item's assets. A change to one holds for that key in every Item. */
export function AssetsPanel(): ReactNode {
  const [latest, [detail, setDetail]] = [useFits((state) => state.detail), useState(useFits.getState().detail)];
  const openKey = useOpenAsset(({ key }) => key);
  // The rows stay while the files are read again, so that a field keeps its focus.
  if (latest && latest !== detail) setDetail(latest);
  const assets = Object.entries(detail?.whole.assets ?? {});
  const rasters = assets.filter(([, asset]) => bandsOf(asset).length > 0).map(([key]) => key);
  return (
    <>
      {detail ? (
        <>
          <div className="section">
            {detail.cameras.length > 0 ? (
              <Text size="xs" c="dimmed">
                The footprint holds every photo that has a GPS position.
              </Text>
            ) : (
              <NativeSelect
                label="The footprint comes from"
                data={detail.lead ? rasters : ['The metadata', ...rasters]}
                value={detail.lead}
                description="A change below holds for that asset in every Item."
                onChange={({ target }) => editItems({ footprint_asset: target.value })}
              />
            )}
          </div>
          <FirstFew all={assets}>
            {(shown) => (
              <ul aria-label="Assets" className="assets">
                {shown.map(([key, asset]) => (
                  <AssetRow key={key} {...{ detail, asset }} name={key} isOpen={key === openKey} onOpen={openAsset} />
                ))}
              </ul>
            )}
          </FirstFew>
        </>
      ) : (
        <Text c="dimmed" p="md">
          Select an Item to see its assets.
        </Text>
      )}
      <Required keys={assets.map(([key]) => key)} names={detail?.names} />
      <Skipped />
    </>
  );
}
